using UnityEngine;

namespace Sinew.Samples {
    /// <summary>Drags soft bodies with the mouse. It shows how to reach Sinew.Core from the components.</summary>
    public sealed class MouseGrab : MonoBehaviour {
        SoftBody body;
        Core.BodyId bodyId;
        Core.GrabId grab;
        float distance;

        // A grab ends with its body, which gets another id if it restarts.
        bool IsGrabbing => !grab.IsNull && body != null && body.IsRunning && body.Id == bodyId;

        // These events come with either of Unity's input systems.
        void OnGUI() {
            var input = Event.current;
            if (Camera.main == null) return;
            var ray = Camera.main.ScreenPointToRay(new Vector3(input.mousePosition.x, Screen.height - input.mousePosition.y, 0));
            if (input.type == EventType.MouseDown) Grab(ray);
            else if (input.type == EventType.MouseUp) Release();
            else if (input.type == EventType.MouseDrag && IsGrabbing)
                SinewWorld.Current.CoreWorld.Move(grab, ray.GetPoint(distance).ToCore());
        }

        void OnDisable() => Release();

        void Grab(Ray ray) {
            Release();
            SoftHit hit;
            if (!SinewWorld.Current.Raycast(ray, out hit)) return;
            body = hit.Body;
            bodyId = body.Id;
            distance = hit.Distance;
            var desc = new Core.GrabDesc { Handle = hit.Handle, Radius = 0.2, Stiffness = 300 * body.Mass };
            grab = SinewWorld.Current.CoreWorld.AddGrab(bodyId, desc);
        }

        void Release() {
            if (IsGrabbing) SinewWorld.Current.CoreWorld.Remove(grab);
            grab = new Core.GrabId();
        }
    }
}
