// Meshes: one that the host owns, and a view of one that something else does.

#ifndef SINEW_MESH_HPP
#define SINEW_MESH_HPP

#include "descriptors.hpp"

namespace sinew {

/// Reads a mesh. It must not outlive the Mesh or the Asset that it came from, and nor must the names it gives.
/// Indices go to flat arrays, so triangles need three entries each.
class MeshView : public detail::Pointer<const SinewMesh> {
public:
    MeshView() = default;
    explicit MeshView(const SinewMesh *mesh) : Pointer(mesh) {}

    Result<MeshInfo> get_info() const { return fill<MeshInfo>(sinew_mesh_get_info); }
    Result<> get_positions(VectorBuffer<3> positions) const { return call(sinew_mesh_get_positions, positions); }
    Result<> get_triangles(Span<uint32_t> indices) const { return list(sinew_mesh_get_triangles, indices, 3); }
    Result<double> get_volume() const { return get<double>(sinew_mesh_get_volume); }

    // Volumes

    Result<> get_used_nodes(Span<uint32_t> nodes) const { return list(sinew_mesh_get_used_nodes, nodes); }
    Result<> get_tets(Span<uint32_t> indices) const { return list(sinew_mesh_get_tets, indices, 4); }
    Result<> get_hexes(Span<uint32_t> indices) const { return list(sinew_mesh_get_hexes, indices, 8); }
    Result<> get_segments(Span<uint32_t> indices) const { return list(sinew_mesh_get_segments, indices, 2); }
    Result<> get_fills(VectorBuffer<1> fills) const { return call(sinew_mesh_get_fills, fills); }
    Result<MeshQuality> get_quality() const { return fill<MeshQuality>(sinew_mesh_get_quality); }
    Result<> get_element_regions(Span<uint32_t> regions) const {
        return list(sinew_mesh_get_element_regions, regions);
    }
    Result<const char *> get_region_name(uint32_t region) const {
        return get<const char *>(sinew_mesh_get_region_name, region);
    }
    Result<Material> get_region_material(uint32_t region) const {
        return fill<Material>(sinew_mesh_get_region_material, region);
    }

    // Surfaces

    Result<> get_normals(VectorBuffer<3> normals) const { return call(sinew_mesh_get_normals, normals); }
    Result<> get_tangents(VectorBuffer<4> tangents) const { return call(sinew_mesh_get_tangents, tangents); }
    Result<> get_uvs(VectorBuffer<2> uvs) const { return call(sinew_mesh_get_uvs, uvs); }
    Result<> get_bone_weights(Span<BoneWeights> weights) const { return list(sinew_mesh_get_bone_weights, weights); }
    Result<> get_paint(VectorBuffer<1> paint) const { return call(sinew_mesh_get_paint, paint); }

    // Skeletons

    Result<> get_bones(Span<Bone> bones) const { return list(sinew_mesh_get_bones, bones); }
    Result<const char *> get_bone_name(uint32_t bone) const {
        return get<const char *>(sinew_mesh_get_bone_name, bone);
    }
    Result<const char *> get_animation_name(uint32_t animation) const {
        return get<const char *>(sinew_mesh_get_animation_name, animation);
    }
    Result<double> get_animation_duration(uint32_t animation) const {
        return get<double>(sinew_mesh_get_animation_duration, animation);
    }
    Result<> sample_animation(uint32_t animation, double seconds, VectorBuffer<12> transforms) const {
        return call(sinew_mesh_sample_animation, animation, seconds, transforms);
    }

private:
    template <class Function, class T> Result<> list(Function function, Span<T> room, uint32_t width = 1) const {
        return call(function, room.data(), room.size() / width);
    }
};

/// Owns a mesh. It moves, and is not copied.
class Mesh : public MeshView {
public:
    Mesh() = default;
    /// Takes over a mesh from the C API.
    explicit Mesh(SinewMesh *mesh) : MeshView(mesh), owned_(mesh) {}
    Mesh(Mesh &&other) noexcept { swap(other); }
    Mesh &operator=(Mesh other) noexcept { return swap(other), *this; }
    ~Mesh() {
        if (owned_) sinew_mesh_destroy(owned_);
    }

    static Result<Mesh> load(const char *path, double scale = 1) {
        return detail::create<Mesh, SinewMesh>(sinew_mesh_load, path, scale);
    }
    static Result<Mesh> load_from_memory(Span<const File> files, double scale = 1) {
        return detail::create<Mesh, SinewMesh>(sinew_mesh_load_from_memory, files.data(), files.size(), scale);
    }
    static Result<Mesh> create_box(const BoxDesc &desc) {
        return detail::create<Mesh, SinewMesh>(sinew_mesh_create_box, &desc);
    }
    static Result<Mesh> create_volume(const VolumeDesc &desc) {
        return detail::create<Mesh, SinewMesh>(sinew_mesh_create_volume, &desc);
    }
    static Result<Mesh> create_lines(const LinesDesc &desc) {
        return detail::create<Mesh, SinewMesh>(sinew_mesh_create_lines, &desc);
    }
    static Result<Mesh> create_rope(double length, uint32_t segments, double radius) {
        return detail::create<Mesh, SinewMesh>(sinew_mesh_create_rope, length, segments, radius);
    }
    static Result<Mesh> create_rectangle(double size_x, double size_z, uint32_t cells_x, uint32_t cells_z) {
        return detail::create<Mesh, SinewMesh>(sinew_mesh_create_rectangle, size_x, size_z, cells_x, cells_z);
    }
    static Result<Mesh> create_surface(const SurfaceDesc &desc) {
        return detail::create<Mesh, SinewMesh>(sinew_mesh_create_surface, &desc);
    }
    /// From a vertex buffer and an index buffer. `desc` gives the other attributes.
    static Result<Mesh> create_surface(Vectors<3> positions, Span<const uint32_t> indices, SurfaceDesc desc = {}) {
        if (indices.size() % 3 != 0) return detail::invalid("the count of indices is not three for each triangle");
        desc.positions = positions, desc.triangles = indices.data(), desc.triangle_count = indices.size() / 3;
        return create_surface(desc);
    }

private:
    void swap(Mesh &other) noexcept { std::swap(raw_, other.raw_), std::swap(owned_, other.owned_); }

    SinewMesh *owned_ = nullptr;
};

} // namespace sinew

#endif
