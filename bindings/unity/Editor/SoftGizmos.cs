using UnityEditor;
using UnityEngine;

namespace Sinew.Editing {
    internal static class SoftGizmos {
        static readonly Color Cells = new Color(0.3f, 0.9f, 1, 0.6f), Held = new Color(1, 0.55f, 0.1f);
        static readonly Color Fibres = new Color(1, 0.2f, 0.3f);

        [DrawGizmo(GizmoType.Selected)]
        static void DrawBody(SoftBody body, GizmoType type) {
            DrawFibrePath(body);
            var preview = Preview.Of(body);
            Core.Pose pose;
            var nodes = preview.Place(body, out pose);
            Gizmos.matrix = Matrix4x4.identity;
            Gizmos.color = Cells;
            for (int end = 0; end < preview.Edges.Count; end += 2)
                Gizmos.DrawLine((pose * nodes[preview.Edges[end]]).ToUnity(), (pose * nodes[preview.Edges[end + 1]]).ToUnity());
        }

        [DrawGizmo(GizmoType.Selected | GizmoType.InSelectionHierarchy)]
        static void DrawPin(SoftPin pin, GizmoType type) => DrawBox(pin.transform, pin.center, pin.size, pin.Body, type);

        [DrawGizmo(GizmoType.Selected | GizmoType.InSelectionHierarchy)]
        static void DrawGuide(SoftGuide guide, GizmoType type) =>
            DrawBox(guide.transform, guide.center, guide.size, guide.Body, type);

        static void DrawFibrePath(SoftBody body) {
            if (body.fibrePath == null) return;
            Gizmos.color = Fibres;
            Gizmos.matrix = Preview.Of(body).MeshToWorld;
            for (int end = 1; end < body.fibrePath.Length; end++) Gizmos.DrawLine(body.fibrePath[end - 1], body.fibrePath[end]);
        }

        static void DrawBox(Transform box, Vector3 center, Vector3 size, SoftBody body, GizmoType type) {
            Gizmos.color = Held;
            Gizmos.matrix = box.localToWorldMatrix;
            Gizmos.DrawWireCube(center, size);
            if (body == null) return;
            if (body.gameObject != box.gameObject) DrawBody(body, type);

            var preview = Preview.Of(body);
            if (preview.Edges.Count == 0) return;
            Core.Pose pose;
            var nodes = preview.Place(body, out pose);
            float cell = (float)(preview.Nodes[preview.Edges[0]] - preview.Nodes[preview.Edges[1]]).Length;
            Gizmos.matrix = Matrix4x4.identity;
            Gizmos.color = Held;
            foreach (int node in Geometry.Inside(box, center, size, pose, nodes))
                Gizmos.DrawCube((pose * nodes[node]).ToUnity(), Vector3.one * (cell / 4));
        }

        [DrawGizmo(GizmoType.Selected | GizmoType.InSelectionHierarchy)]
        static void DrawAttachment(SoftAttachment attachment, GizmoType type) {
            Vector3 point = attachment.transform.TransformPoint(attachment.anchor);
            Gizmos.matrix = Matrix4x4.identity;
            Gizmos.color = Held;
            Gizmos.DrawWireSphere(point, attachment.radius);
            if (attachment.connectedRigidbody != null) Gizmos.DrawLine(point, attachment.connectedRigidbody.transform.position);
            if (attachment.connectedSoftBody != null) Gizmos.DrawLine(point, attachment.connectedSoftBody.transform.position);
        }
    }
}
