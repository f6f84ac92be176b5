using UnityEngine;

namespace Sinew.Samples {
    /// <summary>Add this to an empty object in a new scene, and press Play. All that it builds can be made by hand too.</summary>
    public sealed class Playground : MonoBehaviour {
        void Start() {
            Add(PrimitiveType.Cube, "Floor", new Vector3(0, -0.5f, 0), new Vector3(12, 1, 12), new Color(0.6f, 0.6f, 0.6f));

            var ball = Add(PrimitiveType.Sphere, "Jelly", new Vector3(-1.3f, 1.2f, 0), Vector3.one * 0.8f, new Color(0.9f, 0.2f, 0.3f));
            Soften(ball, young: 3e4f, density: 1000);

            var cushion = Add(PrimitiveType.Sphere, "Cushion", new Vector3(0, 0.2f, 0), new Vector3(1.2f, 0.4f, 1.2f), new Color(0.3f, 0.5f, 0.9f));
            Soften(cushion, young: 1e4f, density: 200);
            var crate = Add(PrimitiveType.Cube, "Crate", new Vector3(0, 0.9f, 0), Vector3.one * 0.4f, new Color(0.7f, 0.5f, 0.3f));
            crate.AddComponent<Rigidbody>().mass = 30;

            var beam = Add(PrimitiveType.Sphere, "Beam", new Vector3(1.3f, 1.2f, 0), new Vector3(1.4f, 0.3f, 0.3f), new Color(0.3f, 0.8f, 0.4f));
            Soften(beam, young: 3e5f, density: 1000).voxels = 16;
            var pin = beam.AddComponent<SoftPin>();
            pin.center = new Vector3(0.4f, 0, 0);
            pin.size = new Vector3(0.3f, 2, 2);

            gameObject.AddComponent<MouseGrab>();
            if (Camera.main != null)
                Camera.main.transform.SetPositionAndRotation(new Vector3(0, 1.8f, -4), Quaternion.Euler(16, 0, 0));
        }

        static GameObject Add(PrimitiveType shape, string name, Vector3 position, Vector3 size, Color color) {
            var made = GameObject.CreatePrimitive(shape);
            made.name = name;
            made.transform.position = position;
            made.transform.localScale = size;
            made.GetComponent<Renderer>().material.color = color;
            return made;
        }

        static SoftBody Soften(GameObject target, float young, float density) {
            var body = target.AddComponent<SoftBody>();
            body.material = ScriptableObject.CreateInstance<SoftMaterial>();
            body.material.young = young;
            body.material.density = density;
            body.stiffnessDamping = 0.01f;
            return body;
        }
    }
}
