// Draws what the main camera would get, for a person to look at: clockwise triangles, lit by their normals.

using System;
using System.IO;
using System.Linq;
using System.Text;
using UnityEngine;

static class Picture {
    const int Width = 900, Height = 500;

    public static void Save(string path) {
        var pixels = Enumerable.Repeat((byte)235, 3 * Width * Height).ToArray();
        var nearness = new float[Width * Height];
        foreach (var filter in Resources.FindObjectsOfTypeAll<MeshFilter>()) {
            var renderer = filter.GetComponent<Renderer>();
            if (renderer.enabled && !renderer.forceRenderingOff) Draw(filter, renderer.material.color, pixels, nearness);
        }
        File.WriteAllBytes(path, Encoding.ASCII.GetBytes($"P6 {Width} {Height} 255\n").Concat(pixels).ToArray());
    }

    // It casts a ray for each pixel of a triangle's box, which needs no clipping.
    static void Draw(MeshFilter filter, Color color, byte[] pixels, float[] nearness) {
        var toView = Camera.main.transform.worldToLocalMatrix * filter.transform.localToWorldMatrix;
        var toWorld = filter.transform.localToWorldMatrix.inverse.transpose;
        var points = Array.ConvertAll(filter.sharedMesh.vertices, toView.MultiplyPoint3x4);
        var light = new Vector3(-0.4f, 0.8f, -0.5f).normalized;
        var shades = Array.ConvertAll(filter.sharedMesh.normals, normal => Vector3.Dot(toWorld.MultiplyVector(normal).normalized, light));
        int[] corners = filter.sharedMesh.triangles;
        for (int first = 0; first < corners.Length; first += 3) {
            int i = corners[first], j = corners[first + 1], k = corners[first + 2];
            Vector3 a = points[i], b = points[j], c = points[k];
            float volume = Vector3.Dot(a, Vector3.Cross(b, c));
            if (volume >= 0) continue;
            Vector3 u = Vector3.Cross(b, c) / volume, v = Vector3.Cross(c, a) / volume, w = Vector3.Cross(a, b) / volume;
            Vector3 low = Vector3.one * -0.5f, high = Vector3.one * 0.5f;
            if (a.z > 0 && b.z > 0 && c.z > 0) {
                low = Vector3.Max(low, Vector3.Min(a / a.z, Vector3.Min(b / b.z, c / c.z)));
                high = Vector3.Min(high, Vector3.Max(a / a.z, Vector3.Max(b / b.z, c / c.z)));
            }
            for (int y = Math.Max(0, (int)(Height / 2 - high.y * Width)); y < Math.Min(Height, Height / 2 - low.y * Width); y++) {
                for (int x = (int)((low.x + 0.5f) * Width); x < (high.x + 0.5f) * Width; x++) {
                    var ray = new Vector3((float)x / Width - 0.5f, (Height / 2f - y) / Width, 1);
                    float p = Vector3.Dot(ray, u), q = Vector3.Dot(ray, v), r = Vector3.Dot(ray, w);
                    int at = y * Width + x;
                    if (p < 0 || q < 0 || r < 0 || p + q + r <= nearness[at]) continue;
                    nearness[at] = p + q + r;
                    float shade = 255 * (0.6f + 0.4f * (p * shades[i] + q * shades[j] + r * shades[k]) / nearness[at]);
                    pixels[3 * at] = (byte)(color.r * shade);
                    pixels[3 * at + 1] = (byte)(color.g * shade);
                    pixels[3 * at + 2] = (byte)(color.b * shade);
                }
            }
        }
    }
}
