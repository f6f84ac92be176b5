// The C API's descriptors, each of which starts with its defaults. One that is given an array only points at it.

#ifndef SINEW_DESCRIPTORS_HPP
#define SINEW_DESCRIPTORS_HPP

#include "values.hpp"

namespace sinew {
namespace detail {

template <class C, SinewStatus (*Init)(C *, uint32_t)> struct Defaulted : C {
    Defaulted() : C() { Init(this, sizeof(C)); }
    Defaulted(const C &fields) : C(fields) {}
};

template <class Hook> void *context_of(Hook &hook) {
    if constexpr (std::is_function_v<Hook>) return reinterpret_cast<void *>(&hook);
    else return const_cast<std::remove_const_t<Hook> *>(&hook);
}

} // namespace detail

using AttachmentDesc = detail::Defaulted<SinewAttachmentDesc, sinew_attachment_desc_init>;
using BoxDesc = detail::Defaulted<SinewBoxDesc, sinew_box_desc_init>;
using ColliderDesc = detail::Defaulted<SinewColliderDesc, sinew_collider_desc_init>;
using DriveDesc = detail::Defaulted<SinewDriveDesc, sinew_drive_desc_init>;
using GrabDesc = detail::Defaulted<SinewGrabDesc, sinew_grab_desc_init>;
using GuideDesc = detail::Defaulted<SinewGuideDesc, sinew_guide_desc_init>;
using JointDesc = detail::Defaulted<SinewJointDesc, sinew_joint_desc_init>;
using LinesDesc = detail::Defaulted<SinewLinesDesc, sinew_lines_desc_init>;
using RigidDesc = detail::Defaulted<SinewRigidDesc, sinew_rigid_desc_init>;
using ShapeDesc = detail::Defaulted<SinewShapeDesc, sinew_shape_desc_init>;
using SkinLayout = detail::Defaulted<SinewSkinLayout, sinew_skin_layout_init>;
using SurfaceDesc = detail::Defaulted<SinewSurfaceDesc, sinew_surface_desc_init>;
using VolumeDesc = detail::Defaulted<SinewVolumeDesc, sinew_volume_desc_init>;

/// A length over the length at rest, and the stress there over Young's modulus.
struct CurvePoint {
    double stretch, stress;
};

struct Material : detail::Defaulted<SinewMaterial, sinew_material_init> {
    using Defaulted::Defaulted;

    static Result<Material> named(const char *name) {
        SinewMaterial fields{};
        return detail::result_of<Material>(sinew_material_init_named(&fields, sizeof fields, name), fields);
    }

    /// Copies the curve that SINEW_MODEL_SPLINE follows. One with too many points is refused where it is used.
    void set_curve(Span<const CurvePoint> points) {
        curve_count = points.size();
        for (uint32_t at = 0; at < curve_count && at < SINEW_MAX_CURVE_POINTS; at++) {
            curve[at][0] = points.data()[at].stretch, curve[at][1] = points.data()[at].stress;
        }
    }
};

struct AssetDesc : detail::Defaulted<SinewAssetDesc, sinew_asset_desc_init> {
    using Defaulted::Defaulted;

    void set_materials(detail::Kept<SinewMaterial> list) { materials = list.data(), material_count = list.size(); }
    void set_bones(detail::Kept<Bone> list) { bones = list.data(), bone_count = list.size(); }
    void set_springs(detail::Kept<Spring> list) { springs = list.data(), spring_count = list.size(); }
};

struct BodyDesc : detail::Defaulted<SinewBodyDesc, sinew_body_desc_init> {
    using Defaulted::Defaulted;

    void set_pins(detail::Kept<uint32_t> nodes) { pins = nodes.data(), pin_count = nodes.size(); }
};

struct RagdollDesc : detail::Defaulted<SinewRagdollDesc, sinew_ragdoll_desc_init> {
    using Defaulted::Defaulted;

    void set_bones(detail::Kept<RagdollBone> list) { bones = list.data(), bone_count = list.size(); }
};

/// Work that Sinew hands to the host's job system. It can be copied, and is good until that hook returns.
struct Job {
    SinewJob function;
    void *data;

    void operator()(uint32_t index) const { function(data, index); }
};

namespace detail {

/// A descriptor of work that the host's job system can do.
template <class C, SinewStatus (*Init)(C *, uint32_t)> struct Threaded : Defaulted<C, Init> {
    using Defaulted<C, Init>::Defaulted;

    /// Sinew then starts no thread. `hook(count, job)` must call `job(index)` for each index below `count`, and
    /// return when all those calls have. `count` is at most `width`, which sets `threads`.
    template <class Hook> void set_jobs(Hook &hook, uint32_t width) {
        this->threads = width, this->jobs_context = context_of(hook);
        this->run_jobs = [](void *context, uint32_t count, SinewJob job, void *data) noexcept {
            (*reinterpret_cast<Hook *>(context))(count, Job{job, data});
        };
    }
    template <class Hook, If<std::is_object_v<Hook>> = 0> void set_jobs(const Hook &&, uint32_t) = delete;
};

} // namespace detail

/// A hook is a function or an object that can be called. It is not copied, and must outlast the world.
/// An exception that leaves it ends the process, as it cannot pass through the library.
struct WorldDesc : detail::Threaded<SinewWorldDesc, sinew_world_desc_init> {
    using Threaded::Threaded;

    /// `hook(level, message)` takes a SinewLogLevel and a const char *.
    template <class Hook> void set_log(Hook &hook) {
        log_context = detail::context_of(hook);
        log = [](void *context, SinewLogLevel level, const char *message) noexcept {
            (*reinterpret_cast<Hook *>(context))(level, message);
        };
    }
    template <class Hook, detail::If<std::is_object_v<Hook>> = 0> void set_log(const Hook &&) = delete;
};

/// Its hooks are like those of a WorldDesc, set_jobs among them, and must outlast Asset::create_reduced.
struct ReductionDesc : detail::Threaded<SinewReductionDesc, sinew_reduction_desc_init> {
    using Threaded::Threaded;

    void set_pins(detail::Kept<uint32_t> nodes) { pins = nodes.data(), pin_count = nodes.size(); }
    void set_sketches(detail::Kept<Sketch> list) { sketches = list.data(), sketch_count = list.size(); }

    /// `hook(share)` takes a double that grows from 0 to 1. It returns true to go on, or false to cancel.
    template <class Hook> void set_progress(Hook &hook) {
        progress_context = detail::context_of(hook);
        progress = [](void *context, double share) noexcept -> uint32_t {
            return (*reinterpret_cast<Hook *>(context))(share) ? 1 : 0;
        };
    }
    template <class Hook, detail::If<std::is_object_v<Hook>> = 0> void set_progress(const Hook &&) = delete;
};

/// A ShapeDesc of each kind, from the fields that the kind reads.
namespace shapes {

inline ShapeDesc plane(Vec3 normal = {0, 1, 0}, double offset = 0) {
    ShapeDesc shape;
    shape.kind = SINEW_SHAPE_PLANE, shape.normal = normal, shape.offset = offset;
    return shape;
}

inline ShapeDesc sphere(double radius) {
    ShapeDesc shape;
    shape.kind = SINEW_SHAPE_SPHERE, shape.radius = radius;
    return shape;
}

inline ShapeDesc capsule(Vec3 a, Vec3 b, double radius) {
    ShapeDesc shape;
    shape.kind = SINEW_SHAPE_CAPSULE, shape.a = a, shape.b = b, shape.radius = radius;
    return shape;
}

inline ShapeDesc box(Vec3 size) {
    ShapeDesc shape;
    shape.kind = SINEW_SHAPE_BOX, shape.size = size;
    return shape;
}

inline ShapeDesc convex_hull(Vectors<3> points) {
    ShapeDesc shape;
    shape.kind = SINEW_SHAPE_CONVEX_HULL, shape.points = points;
    return shape;
}

inline ShapeDesc triangle_mesh(Vectors<3> positions, const uint32_t *triangles, uint32_t triangle_count) {
    ShapeDesc shape;
    shape.kind = SINEW_SHAPE_TRIANGLE_MESH, shape.positions = positions;
    shape.triangles = triangles, shape.triangle_count = triangle_count;
    return shape;
}

inline ShapeDesc height_field(Vectors<1> heights, uint32_t count_x, uint32_t count_z, Vec3 spacing) {
    ShapeDesc shape;
    shape.kind = SINEW_SHAPE_HEIGHT_FIELD, shape.heights = heights, shape.spacing = spacing;
    shape.counts[0] = count_x, shape.counts[2] = count_z;
    return shape;
}

inline ShapeDesc distance_field(Vectors<1> distances, const uint32_t (&counts)[3], double spacing) {
    ShapeDesc shape;
    shape.kind = SINEW_SHAPE_DISTANCE_FIELD, shape.distances = distances;
    shape.spacing = {spacing, spacing, spacing};
    ::memcpy(shape.counts, counts, sizeof counts);
    return shape;
}

} // namespace shapes
} // namespace sinew

#endif
