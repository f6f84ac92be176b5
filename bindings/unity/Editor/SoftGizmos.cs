using UnityEditor;
using UnityEngine;

namespace Sinew.Editing {
    internal static class SoftGizmos {
        static readonly Color Cells = new Color(0.3f, 0.9f, 1, 0.6f), Held = new Color(1, 0.55f, 0.1f);

        [DrawGizmo(GizmoType.Selected)]
        static void DrawBody(SoftBody body, GizmoType type) {
            var preview = Preview.Of(body);
            Core.Pose pose;
            var nodes = preview.Place(body, out pose);
            Gizmos.matrix = Matrix4x4.identity;
            Gizmos.color = Cells;
            for (int end = 0; end < preview.Edges.Count; end += 2)
                Gizmos.DrawLine((pose * nodes[preview.Edges[end]]).ToUnity(), (pose * nodes[preview.Edges[end + 1]]).ToUnity());
        }

        [DrawGizmo(GizmoType.Selected | GizmoType.InSelectionHierarchy)]
        static void DrawPin(SoftPin pin, GizmoType type) {
            Gizmos.color = Held;
            Gizmos.matrix = pin.transform.localToWorldMatrix;
            Gizmos.DrawWireCube(pin.center, pin.size);
            var body = pin.Body;
            if (body == null) return;
            if (body.gameObject != pin.gameObject) DrawBody(body, type);

            var preview = Preview.Of(body);
            if (preview.Edges.Count == 0) return;
            Core.Pose pose;
            var nodes = preview.Place(body, out pose);
            float cell = (float)(preview.Nodes[preview.Edges[0]] - preview.Nodes[preview.Edges[1]]).Length;
            Gizmos.matrix = Matrix4x4.identity;
            Gizmos.color = Held;
            foreach (int node in pin.Select(pose, nodes)) Gizmos.DrawCube((pose * nodes[node]).ToUnity(), Vector3.one * (cell / 4));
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
