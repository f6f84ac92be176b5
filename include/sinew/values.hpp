// The C API's plain structs and ids under their C++ names, and the functions that belong to no object.

#ifndef SINEW_VALUES_HPP
#define SINEW_VALUES_HPP

#include "result.hpp"
#include "views.hpp"

namespace sinew {

using AttachmentId = SinewAttachmentId;
using BodyId = SinewBodyId;
using ColliderId = SinewColliderId;
using GrabId = SinewGrabId;
using JointId = SinewJointId;
using RagdollId = SinewRagdollId;
using RigidId = SinewRigidId;

using AssetInfo = SinewAssetInfo;
using Blade = SinewBlade;
using BodyInfo = SinewBodyInfo;
using Bone = SinewBone;
using BoneWeights = SinewBoneWeights;
using Bounds = SinewBounds;
using Contact = SinewContact;
using Damping = SinewDamping;
using Energy = SinewEnergy;
using Event = SinewEvent;
using File = SinewFile;
using Filter = SinewFilter;
using Handle = SinewHandle;
using Hit = SinewHit;
using JointInfo = SinewJointInfo;
using Memory = SinewMemory;
using MeshInfo = SinewMeshInfo;
using MeshQuality = SinewMeshQuality;
using Pose = SinewPose;
using Quat = SinewQuat;
using RagdollBone = SinewRagdollBone;
using ReductionInfo = SinewReductionInfo;
using RigidInfo = SinewRigidInfo;
using RigidState = SinewRigidState;
using Sketch = SinewSketch;
using SkinWeights = SinewSkinWeights;
using Spring = SinewSpring;
using Timings = SinewTimings;
using Vec3 = SinewVec3;
using Version = SinewVersion;

/// From a call that fills as much of an array as it can: how many it wrote, and how many there were.
struct Counts {
    uint32_t count, total;
};

inline Version version() {
    return sinew_version();
}

inline const char *instruction_set() {
    return sinew_instruction_set();
}

inline const char *material_name(uint32_t index) {
    return sinew_material_name(index);
}

/// Gives how many pins the file has. Without `nodes`, it only counts them.
inline Result<uint32_t> read_pins(const char *path, Span<uint32_t> nodes = {}) {
    uint32_t count = 0;
    return detail::result_of<uint32_t>(sinew_read_pins(path, nodes.data(), nodes.size(), &count), count);
}

namespace detail {

template <class T, class... Ids> using IfAmong = If<(std::is_same_v<T, Ids> || ...)>;
template <class T> using IfId = IfAmong<T, AttachmentId, BodyId, ColliderId, GrabId, JointId, RagdollId, RigidId>;

} // namespace detail
} // namespace sinew

// The ids are C structs, so their operators are looked for outside the namespace.
template <class Id, sinew::detail::IfId<Id> = 0> constexpr bool operator==(Id a, Id b) {
    return a.bits == b.bits;
}

template <class Id, sinew::detail::IfId<Id> = 0> constexpr bool operator!=(Id a, Id b) {
    return a.bits != b.bits;
}

template <class Id, sinew::detail::IfId<Id> = 0> constexpr bool operator<(Id a, Id b) {
    return a.bits < b.bits;
}

#endif
