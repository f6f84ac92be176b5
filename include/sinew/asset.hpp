// Assets, and reducing and cooking them.

#ifndef SINEW_ASSET_HPP
#define SINEW_ASSET_HPP

#include "mesh.hpp"

namespace sinew {

/// One reference to an asset. A copy is another reference to the same asset.
class Asset : public detail::Pointer<SinewAsset> {
public:
    Asset() = default;
    /// Takes over one reference from the C API.
    explicit Asset(SinewAsset *asset) : Pointer(asset) {}
    Asset(const Asset &other) noexcept
        : Pointer(other.raw_ && sinew_asset_retain(other.raw_) == SINEW_OK ? other.raw_ : nullptr) {}
    Asset(Asset &&other) noexcept : Pointer(std::exchange(other.raw_, nullptr)) {}
    Asset &operator=(Asset other) noexcept { return std::swap(raw_, other.raw_), *this; }
    ~Asset() {
        if (raw_) sinew_asset_release(raw_);
    }

    static Result<Asset> create(MeshView mesh, const AssetDesc &desc = {}) {
        if (!mesh) return detail::empty(mesh.raw());
        return detail::create<Asset, SinewAsset>(sinew_asset_create, mesh.raw(), &desc);
    }
    /// Of one material throughout, in place of those in `desc`.
    static Result<Asset> create(MeshView mesh, const Material &material, AssetDesc desc = {}) {
        desc.set_materials({&material, 1});
        return create(mesh, desc);
    }
    static Result<Asset> load(const char *path, Span<const SinewMaterial> materials = {}) {
        return detail::create<Asset, SinewAsset>(sinew_asset_load, path, materials.data(), materials.size());
    }
    static Result<Asset> load_from_memory(Bytes cooked, Span<const SinewMaterial> materials = {}) {
        return detail::create<Asset, SinewAsset>(sinew_asset_load_from_memory, cooked.data, cooked.size,
                                                 materials.data(), materials.size());
    }

    Result<Asset> create_variant(Span<const SinewMaterial> materials) const {
        return get<Asset, SinewAsset *>(sinew_asset_create_variant, materials.data(), materials.size());
    }

    Result<AssetInfo> get_info() const { return fill<AssetInfo>(sinew_asset_get_info); }
    Result<MeshView> get_mesh() const { return get<MeshView, const SinewMesh *>(sinew_asset_get_mesh); }
    /// The view is empty if there is no skin.
    Result<MeshView> get_skin() const { return get<MeshView, const SinewMesh *>(sinew_asset_get_skin); }
    Result<Material> get_material(uint32_t region) const { return fill<Material>(sinew_asset_get_material, region); }
    Result<> get_skin_weights(Span<SkinWeights> weights) const {
        return call(sinew_asset_get_skin_weights, weights.data(), weights.size());
    }
    Result<> get_source_nodes(Span<uint32_t> nodes) const {
        return call(sinew_asset_get_source_nodes, nodes.data(), nodes.size());
    }
    Result<> get_source_triangles(Span<uint32_t> sources) const {
        return call(sinew_asset_get_source_triangles, sources.data(), sources.size());
    }

    // Reduced models

    Result<Asset> create_reduced(const ReductionDesc &desc = {}) const {
        return get<Asset, SinewAsset *>(sinew_asset_create_reduced, &desc);
    }
    Result<ReductionInfo> get_reduction() const { return fill<ReductionInfo>(sinew_asset_get_reduction); }
    Result<> get_frequencies(Span<double> frequencies) const {
        return call(sinew_asset_get_frequencies, frequencies.data(), frequencies.size());
    }
    Result<> get_base_pins(Span<uint32_t> nodes) const {
        return call(sinew_asset_get_base_pins, nodes.data(), nodes.size());
    }
    Result<> get_mode_shape(uint32_t mode, VectorBuffer<3> shape) const {
        return call(sinew_asset_get_mode_shape, mode, shape);
    }
    /// Each takes four numbers for each texel.
    Result<> get_skin_basis(Span<float> numbers) const {
        return call(sinew_asset_get_skin_basis, numbers.data(), numbers.size() / 4);
    }
    Result<> get_skin_basis_f16(Span<uint16_t> numbers) const {
        return call(sinew_asset_get_skin_basis_f16, numbers.data(), numbers.size() / 4);
    }

    // Cooking

    Result<> prepare(const WorldDesc &world, const BodyDesc &body = {}) const {
        return call(sinew_asset_prepare, &world, &body);
    }
    /// Gives how many bytes the cooked asset takes. Without `room`, it only measures.
    Result<uint64_t> cook(ByteBuffer room = {nullptr, 0}) const {
        return get<uint64_t>(sinew_asset_cook, room.data, room.size);
    }
    Result<> save(const char *path) const { return call(sinew_asset_save, path); }
};

} // namespace sinew

#endif
