// Worlds, and all that is in them. A const method reads the world, and any other changes it.

#ifndef SINEW_WORLD_HPP
#define SINEW_WORLD_HPP

#include <cmath>

#include "asset.hpp"

namespace sinew {

/// Slow work for a body that has torn. Move it to a worker, and run it there. It runs when it is destroyed, at the latest.
class Work : public detail::Pointer<SinewWork> {
public:
    Work() = default;
    /// Takes over work from the C API.
    explicit Work(SinewWork *work) : Pointer(work) {}
    Work(Work &&other) noexcept : Pointer(std::exchange(other.raw_, nullptr)) {}
    Work &operator=(Work other) noexcept { return std::swap(raw_, other.raw_), *this; }
    ~Work() { run(); }

    void run() {
        if (raw_) sinew_work_run(std::exchange(raw_, nullptr));
    }
};

/// Owns a world. It moves, and is not copied.
class World : public detail::Pointer<SinewWorld> {
public:
    World() = default;
    /// Takes over a world from the C API.
    explicit World(SinewWorld *world) : Pointer(world) {}
    World(World &&other) noexcept { swap(other); }
    World &operator=(World other) noexcept { return swap(other), *this; }
    ~World() {
        if (raw_) sinew_world_destroy(raw_);
    }

    static Result<World> create(const WorldDesc &desc = {}) {
        return detail::create<World, SinewWorld>(sinew_world_create, &desc);
    }

    Result<> step() { return call(sinew_world_step); }
    /// Gives how many steps it took.
    Result<uint32_t> advance(double elapsed) { return get<uint32_t>(sinew_world_advance, elapsed); }
    Result<> interpolate(double fraction) { return call(sinew_world_interpolate, fraction); }
    Result<> set_step(double seconds) { return call(sinew_world_set_step, seconds); }
    Result<> set_gravity(Vec3 gravity) { return call(sinew_world_set_gravity, gravity); }
    Result<> set_wind(Vec3 velocity, double density) { return call(sinew_world_set_wind, velocity, density); }
    Result<uint32_t> get_threads() const { return get<uint32_t>(sinew_world_get_threads); }
    Result<Timings> get_timings() const { return fill<Timings>(sinew_world_get_timings); }
    Result<Memory> get_memory() const { return fill<Memory>(sinew_world_get_memory); }

    // Bodies

    Result<BodyId> add_body(const Asset &asset, const BodyDesc &desc = {}) {
        if (!asset) return detail::empty(asset.raw());
        return get<BodyId>(sinew_body_add, asset.raw(), &desc);
    }
    Result<> remove(BodyId body) { return call(sinew_body_remove, body); }
    Result<> reconfigure(BodyId body, const Asset &asset, const BodyDesc &desc) {
        if (!asset) return detail::empty(asset.raw());
        return call(sinew_body_reconfigure, body, asset.raw(), &desc);
    }
    Result<> set_filter(BodyId body, Filter filter) { return call(sinew_body_set_filter, body, filter); }
    Result<BodyInfo> get_info(BodyId body) const { return fill<BodyInfo>(sinew_body_get_info, body); }
    Result<> get_positions(BodyId body, VectorBuffer<3> positions) const {
        return call(sinew_body_get_positions, body, positions);
    }
    Result<> get_velocities(BodyId body, VectorBuffer<3> velocities) const {
        return call(sinew_body_get_velocities, body, velocities);
    }

    // Strain, stress, energy and reactions

    Result<> get_strains(BodyId body, VectorBuffer<6> strains) const {
        return call(sinew_body_get_strains, body, strains);
    }
    Result<> get_stresses(BodyId body, VectorBuffer<6> stresses) const {
        return call(sinew_body_get_stresses, body, stresses);
    }
    Result<Energy> get_energy(BodyId body) const { return fill<Energy>(sinew_body_get_energy, body); }
    Result<> get_reactions(BodyId body, VectorBuffer<3> forces) const {
        return call(sinew_body_get_reactions, body, forces);
    }

    // Pushing and placing a body

    Result<> apply_force(BodyId body, Vec3 force) { return call(sinew_body_apply_force, body, force); }
    Result<> apply_node_forces(BodyId body, Span<const uint32_t> nodes, Vectors<3> forces) {
        return call(sinew_body_apply_node_forces, body, nodes.data(), nodes.size(), forces);
    }
    Result<> apply_impulse(BodyId body, Vec3 impulse) { return call(sinew_body_apply_impulse, body, impulse); }
    Result<> apply_node_impulses(BodyId body, Span<const uint32_t> nodes, Vectors<3> impulses) {
        return call(sinew_body_apply_node_impulses, body, nodes.data(), nodes.size(), impulses);
    }
    Result<> teleport(BodyId body, const Pose &pose) { return call(sinew_body_teleport, body, pose); }
    Result<> set_activation(BodyId body, double activation) {
        return call(sinew_body_set_activation, body, &activation, uint32_t{1});
    }
    /// One for each region.
    Result<> set_activations(BodyId body, Span<const double> activations) {
        return call(sinew_body_set_activation, body, activations.data(), activations.size());
    }
    Result<> wake(BodyId body) { return call(sinew_body_wake, body); }
    Result<> reset(BodyId body) { return call(sinew_body_reset, body); }

    // Tears and cuts

    /// Each gives whether the body has a new asset.
    Result<bool> cut_along_plane(BodyId body, Vec3 point, Vec3 normal) {
        return get<bool, uint32_t>(sinew_body_cut_along_plane, body, point, normal);
    }
    Result<bool> cut_with_blade(BodyId body, const Blade &from, const Blade &to) {
        return get<bool, uint32_t>(sinew_body_cut_with_blade, body, from, to);
    }
    Result<Asset> get_asset(BodyId body) const { return get<Asset, SinewAsset *>(sinew_body_get_asset, body); }
    /// It is empty if there is none.
    Result<Work> take_background_work() { return get<Work, SinewWork *>(sinew_world_take_background_work); }

    // Skins and bones

    Result<> write_skin(BodyId body, const SkinLayout &layout, ByteBuffer vertices, Bounds *bounds = nullptr) const {
        return call(sinew_body_write_skin, body, &layout, vertices.data, vertices.size, bounds);
    }
    Result<> get_skin_transforms(BodyId body, Vec3 origin, VectorBuffer<12> transforms) const {
        return call(sinew_body_get_skin_transforms, body, origin, transforms);
    }
    Result<> set_bones(BodyId body, Vectors<12> transforms) { return call(sinew_body_set_bones, body, transforms); }
    Result<> release_bones(BodyId body) { return call(sinew_body_release_bones, body); }

    // Pins

    Result<> add_pins(BodyId body, Span<const uint32_t> nodes) {
        return call(sinew_body_add_pins, body, nodes.data(), nodes.size());
    }
    Result<> move_pins(BodyId body, Span<const uint32_t> nodes, Vectors<3> positions) {
        return call(sinew_body_move_pins, body, nodes.data(), nodes.size(), positions);
    }
    Result<> move_base(BodyId body, const Pose &pose) { return call(sinew_body_move_base, body, pose); }
    Result<> remove_pins(BodyId body, Span<const uint32_t> nodes) {
        return call(sinew_body_remove_pins, body, nodes.data(), nodes.size());
    }

    // Reduced bodies

    Result<> set_modes(BodyId body, uint32_t modes) { return call(sinew_body_set_modes, body, modes); }
    /// Gives the pose, and writes a coordinate for each of the asset's modes.
    Result<Pose> get_modal_state(BodyId body, Span<float> coordinates) const {
        if (!raw_) return detail::empty(raw_);
        Pose pose{};
        return detail::result_of<Pose>(
            sinew_body_get_modal_state(raw_, body, &pose, coordinates.data(), coordinates.size()), pose);
    }

    // Guides

    Result<> add_guides(BodyId body, Span<const uint32_t> nodes, const GuideDesc &desc = {}) {
        return call(sinew_body_add_guides, body, nodes.data(), nodes.size(), &desc);
    }
    Result<> remove_guides(BodyId body, Span<const uint32_t> nodes) {
        return call(sinew_body_remove_guides, body, nodes.data(), nodes.size());
    }

    // Rigid bodies

    Result<RigidId> add_rigid(const RigidDesc &desc) { return get<RigidId>(sinew_rigid_add, &desc); }
    Result<> remove(RigidId rigid) { return call(sinew_rigid_remove, rigid); }
    Result<> set_state(RigidId rigid, const RigidState &state) { return call(sinew_rigid_set_state, rigid, state); }
    Result<> set_motion(RigidId rigid, SinewRigidMotion motion) { return call(sinew_rigid_set_motion, rigid, motion); }
    Result<> move(RigidId rigid, const Pose &pose) { return call(sinew_rigid_move, rigid, pose); }
    Result<> apply_impulse(RigidId rigid, Vec3 impulse, Vec3 point) {
        return call(sinew_rigid_apply_impulse, rigid, impulse, point);
    }
    Result<RigidInfo> get_info(RigidId rigid) const { return fill<RigidInfo>(sinew_rigid_get_info, rigid); }

    // Colliders

    Result<ColliderId> add_collider(const ShapeDesc &shape, const ColliderDesc &desc = {}) {
        return get<ColliderId>(sinew_collider_add, &shape, &desc);
    }
    Result<> remove(ColliderId collider) { return call(sinew_collider_remove, collider); }
    Result<> move(ColliderId collider, const Pose &pose) { return call(sinew_collider_move, collider, pose); }
    Result<> teleport(ColliderId collider, const Pose &pose) { return call(sinew_collider_teleport, collider, pose); }
    Result<> set_filter(ColliderId collider, Filter filter) {
        return call(sinew_collider_set_filter, collider, filter);
    }

    // Attachments and grabs

    Result<AttachmentId> add_attachment(BodyId body, const AttachmentDesc &desc) {
        return get<AttachmentId>(sinew_attachment_add, body, &desc);
    }
    Result<> remove(AttachmentId attachment) { return call(sinew_attachment_remove, attachment); }
    Result<GrabId> add_grab(BodyId body, const GrabDesc &desc) { return get<GrabId>(sinew_grab_add, body, &desc); }
    Result<> move(GrabId grab, Vec3 target) { return call(sinew_grab_move, grab, target); }
    Result<> remove(GrabId grab) { return call(sinew_grab_remove, grab); }

    // Joints

    Result<JointId> add_joint(const JointDesc &desc) { return get<JointId>(sinew_joint_add, &desc); }
    Result<> remove(JointId joint) { return call(sinew_joint_remove, joint); }
    Result<> set_drive(JointId joint, const DriveDesc &desc) { return call(sinew_joint_set_drive, joint, &desc); }
    Result<JointInfo> get_info(JointId joint) const { return fill<JointInfo>(sinew_joint_get_info, joint); }
    Result<Pose> get_rod_pose(JointId joint, double share) const {
        return get<Pose>(sinew_joint_get_rod_pose, joint, share);
    }

    // Ragdolls

    Result<RagdollId> add_ragdoll(const RagdollDesc &desc) { return get<RagdollId>(sinew_ragdoll_add, &desc); }
    Result<> remove(RagdollId ragdoll) { return call(sinew_ragdoll_remove, ragdoll); }
    Result<> animate(RagdollId ragdoll, Span<const Pose> poses) {
        return call(sinew_ragdoll_animate, ragdoll, poses.data(), poses.size());
    }
    Result<> release(RagdollId ragdoll) { return call(sinew_ragdoll_release, ragdoll); }
    Result<> drive(RagdollId ragdoll, Span<const Pose> poses, double frequency) {
        return call(sinew_ragdoll_drive, ragdoll, poses.data(), poses.size(), frequency);
    }
    Result<> get_poses(RagdollId ragdoll, Span<Pose> poses) const {
        return call(sinew_ragdoll_get_poses, ragdoll, poses.data(), poses.size());
    }
    /// It is null if the bone has none.
    Result<RigidId> get_rigid(RagdollId ragdoll, uint32_t bone) const {
        return get<RigidId>(sinew_ragdoll_get_rigid, ragdoll, bone);
    }
    /// It is null if the bone has none.
    Result<JointId> get_joint(RagdollId ragdoll, uint32_t bone) const {
        return get<JointId>(sinew_ragdoll_get_joint, ragdoll, bone);
    }

    // Contacts, events and queries

    Result<Counts> get_contacts(BodyId body, Span<Contact> contacts) const {
        return count(sinew_body_get_contacts, body, contacts.data(), uint32_t{sizeof(Contact)}, contacts.size());
    }
    Result<Counts> poll_events(Span<Event> events) {
        return count(sinew_world_poll_events, events.data(), uint32_t{sizeof(Event)}, events.size());
    }
    Result<Hit> cast_ray(Vec3 origin, Vec3 direction, double max_distance = HUGE_VAL,
                         uint32_t mask = SINEW_ALL_LAYERS) const {
        return fill<Hit>(sinew_world_cast_ray, origin, direction, max_distance, mask);
    }
    Result<Hit> find_closest_point(Vec3 point, double max_distance = HUGE_VAL,
                                   uint32_t mask = SINEW_ALL_LAYERS) const {
        return fill<Hit>(sinew_world_find_closest_point, point, max_distance, mask);
    }
    Result<Counts> find_overlaps(const ShapeDesc &shape, const Pose &pose, Span<BodyId> bodies,
                                 uint32_t mask = SINEW_ALL_LAYERS) const {
        return count(sinew_world_find_overlaps, &shape, pose, mask, bodies.data(), bodies.size());
    }
    Result<Vec3> get_handle_position(BodyId body, Handle handle) const {
        return get<Vec3>(sinew_body_get_handle_position, body, handle);
    }

private:
    /// The last two parameters are `count` and `total`.
    template <class Function, class... Arguments>
    Result<Counts> count(Function function, Arguments... arguments) const {
        if (!raw_) return detail::empty(raw_);
        Counts counts{};
        return detail::result_of<Counts>(function(raw_, arguments..., &counts.count, &counts.total), counts);
    }

    void swap(World &other) noexcept { std::swap(raw_, other.raw_); }
};

} // namespace sinew

#endif
