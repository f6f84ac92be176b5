namespace Sinew {
    /// <summary>What kind of body a mesh makes.</summary>
    public enum SoftForm {
        /// <summary>The mesh is filled with cells.</summary>
        Solid,

        /// <summary>Its triangles are cloth or a shell, of the material's thickness.</summary>
        Sheet,

        /// <summary>A rope runs along the longest side of the mesh, is as thick as the next, and carries the mesh.</summary>
        Rope,

        /// <summary>Overlapping clusters of its vertices each keep their shape.</summary>
        Clusters,

        /// <summary>Only the body's list of springs is stiff. Its triangles are what touches and is drawn.</summary>
        Springs,
    }
}
