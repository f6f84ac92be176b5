// A figure with a rod for a spine and a soft belly walks to the top of the stairs, goes limp, and falls down them.
// With --frames it also prints its capsules and its belly's nodes every 0.1 s, for drawing.
#include <math.h>
#include <string.h>

#include "support.h"

#define STEP (1.0 / 60)
#define PACE 1.5   // m/s
#define RISE 0.2   // m
#define TREAD 0.25 // m

enum { STAIRS = 8, BELLY_CELLS = 3, BELLY_NODES = 4 * 4 * 4 };
enum { SCENERY = 1, SKELETON = 2, FLESH = 4 };
// Each limb is two bones, and the right one follows the left.
enum { PELVIS, WAIST, RIBS, CHEST, HEAD, ARMS, LEGS = ARMS + 4, BONES = LEGS + 4 };

static SinewPose at(double x, double y, double z) {
    return (SinewPose){{x, y, z}, {0, 0, 0, 1}};
}

static SinewRagdollBone ball(int parent, double y, double z, double length, double radius, double swing) {
    return (SinewRagdollBone){parent, 0, at(0, y, z), {0, length, 0}, radius, {0, 0, 0}, -0.5, 0.5, swing};
}

static SinewRagdollBone hinge(int parent, double y, double z, double length, double radius, double bend) {
    SinewRagdollBone bone = ball(parent, y, z, length, radius, 0);
    bone.hinge.z = 1, bone.range_min = fmin(bend, 0), bone.range_max = fmax(bend, 0);
    return bone;
}

// It stands at the origin and faces along x. The waist and the ribs ride on the rod.
static void make_skeleton(SinewRagdollBone *bones) {
    bones[PELVIS] = ball(-1, 0.98, 0, 0.06, 0.13, 0);
    bones[WAIST] = ball(PELVIS, 1.08, 0, 0.1, 0, 0);
    bones[RIBS] = ball(WAIST, 1.18, 0, 0.1, 0, 0);
    bones[CHEST] = ball(RIBS, 1.28, 0, 0.1, 0.14, 1);
    bones[HEAD] = ball(CHEST, 1.56, 0, 0.1, 0.09, 0.7);
    for (int side = 0; side < 2; side++) {
        const int arm = ARMS + 2 * side, leg = LEGS + 2 * side;
        const double out = 2 * side - 1;
        bones[arm] = ball(CHEST, 1.44, 0.21 * out, -0.29, 0.045, 2);
        bones[arm + 1] = hinge(arm, 1.15, 0.21 * out, -0.32, 0.04, 2.4);
        bones[leg] = ball(PELVIS, 0.92, 0.1 * out, -0.43, 0.07, 1.3);
        bones[leg + 1] = hinge(leg, 0.49, 0.1 * out, -0.43, 0.055, -2.3);
    }
}

// Stands in for a host's animation. It reaches the edge after 1 s, and leans over it.
static void walk(const SinewRagdollBone *bones, double time, SinewPose *poses) {
    double angles[BONES] = {0};
    angles[PELVIS] = angles[WAIST] = angles[RIBS] = angles[CHEST] = -0.1 * time * time;
    for (int side = 0; side < 2; side++) {
        const double stride = (2 * side - 1) * 0.4 * sin(7 * time);
        angles[ARMS + 2 * side] = -stride, angles[ARMS + 2 * side + 1] = 0.4 * time;
        angles[LEGS + 2 * side] = stride + 0.4 * time, angles[LEGS + 2 * side + 1] = -0.2 * time;
    }
    poses[PELVIS] = at(PACE * (time - 1), bones[PELVIS].pose.position.y + STAIRS * RISE, 0);
    for (int bone = 0; bone < BONES; bone++) {
        const int parent = bones[bone].parent;
        if (parent >= 0) {
            const SinewVec3 from = poses[parent].position, rest = bones[bone].pose.position;
            const double up = rest.y - bones[parent].pose.position.y;
            poses[bone] = at(from.x - up * sin(angles[parent]), from.y + up * cos(angles[parent]), rest.z);
            angles[bone] += angles[parent];
        }
        poses[bone].rotation = (SinewQuat){0, 0, sin(angles[bone] / 2), cos(angles[bone] / 2)};
    }
}

// The floor is at y = 0, and the landing ends at x = 0.
static void add_stairs(SinewWorld *world) {
    SinewShapeDesc shape;
    sinew_shape_desc_init(&shape, sizeof shape);
    SinewColliderDesc desc;
    sinew_collider_desc_init(&desc, sizeof desc);
    desc.filter.layers = SCENERY, desc.friction = 0.3;
    SinewColliderId collider;
    check(sinew_collider_add(world, &shape, &desc, &collider));
    shape.kind = SINEW_SHAPE_BOX, shape.size = (SinewVec3){4, RISE, 4};
    for (int stair = 0; stair < STAIRS; stair++) {
        desc.pose = at(stair * TREAD - 2, (STAIRS - stair - 0.5) * RISE, 0);
        check(sinew_collider_add(world, &shape, &desc, &collider));
    }
}

static SinewRagdollId add_figure(SinewWorld *world, const SinewRagdollBone *bones) {
    SinewRagdollDesc desc;
    sinew_ragdoll_desc_init(&desc, sizeof desc);
    desc.bones = bones, desc.bone_count = BONES;
    desc.rod_base = PELVIS, desc.rod_top = CHEST;
    desc.filter.layers = SKELETON;
    SinewRagdollId figure;
    check(sinew_ragdoll_add(world, &desc, &figure));
    return figure;
}

static SinewRigidId rigid_of(const SinewWorld *world, SinewRagdollId figure, uint32_t bone) {
    SinewRigidId rigid;
    check(sinew_ragdoll_get_rigid(world, figure, bone, &rigid));
    return rigid;
}

// A block of fat whose back is sunk into the upright pelvis. It meets only the scenery, or the capsules would
// push it out against its attachment.
static SinewBodyId add_belly(SinewWorld *world, SinewRigidId pelvis, SinewVec3 hip) {
    SinewBoxDesc box;
    sinew_box_desc_init(&box, sizeof box);
    box.size = (SinewVec3){0.15, 0.18, 0.18};
    box.cells[0] = box.cells[1] = box.cells[2] = BELLY_CELLS, box.element = SINEW_ELEMENT_HEX;
    SinewMesh *mesh;
    check(sinew_mesh_create_box(&box, &mesh));

    SinewMaterial material;
    sinew_material_init(&material, sizeof material);
    material.young = 3e4; // Pa
    SinewAssetDesc asset_desc;
    sinew_asset_desc_init(&asset_desc, sizeof asset_desc);
    asset_desc.materials = &material, asset_desc.material_count = 1;
    SinewAsset *asset;
    check(sinew_asset_create(mesh, &asset_desc, &asset));

    SinewBodyDesc desc;
    sinew_body_desc_init(&desc, sizeof desc);
    desc.pose = at(hip.x + 0.06, hip.y, hip.z - 0.09);
    desc.damping.stiffness = 0.01;
    desc.filter = (SinewFilter){FLESH, SCENERY};
    SinewBodyId belly;
    check(sinew_body_add(world, asset, &desc, &belly));
    sinew_asset_release(asset), sinew_mesh_destroy(mesh);

    SinewAttachmentDesc seam;
    sinew_attachment_desc_init(&seam, sizeof seam);
    // From this far behind, the sphere takes in all of the back face and no more.
    seam.rigid = pelvis, seam.point = (SinewVec3){hip.x - 0.34, hip.y + 0.09, hip.z}, seam.radius = 0.43;
    SinewAttachmentId attachment;
    check(sinew_attachment_add(world, belly, &seam, &attachment));
    return belly;
}

static SinewVec3 tip_of(SinewRagdollBone bone, SinewPose pose) {
    const SinewQuat q = pose.rotation;
    const double length = bone.tip.y;
    return (SinewVec3){pose.position.x + length * 2 * (q.x * q.y - q.w * q.z),
                       pose.position.y + length * (1 - 2 * (q.x * q.x + q.z * q.z)),
                       pose.position.z + length * 2 * (q.y * q.z + q.w * q.x)};
}

static double distance(SinewVec3 a, SinewVec3 b) {
    return hypot(hypot(a.x - b.x, a.y - b.y), a.z - b.z);
}

static void print_frame(double time, const SinewRagdollBone *bones, const SinewPose *poses, const SinewVec3 *nodes) {
    printf("frame %.1f\n", time);
    for (int bone = 0; bone < BONES; bone++) {
        const SinewVec3 a = poses[bone].position, b = tip_of(bones[bone], poses[bone]);
        printf("bone %g %g %g %g %g %g %g\n", a.x, a.y, a.z, b.x, b.y, b.z, bones[bone].radius);
    }
    for (const SinewVec3 *node = nodes; node < nodes + BELLY_NODES; node++)
        printf("node %g %g %g\n", node->x, node->y, node->z);
}

int main(int argc, char **argv) {
    const int prints_frames = argc > 1 && !strcmp(argv[1], "--frames");
    SinewWorldDesc desc;
    sinew_world_desc_init(&desc, sizeof desc);
    desc.step = STEP;
    SinewWorld *world;
    check(sinew_world_create(&desc, &world));
    add_stairs(world);

    SinewRagdollBone bones[BONES];
    SinewPose poses[BONES];
    make_skeleton(bones);
    const SinewRagdollId figure = add_figure(world, bones);
    const SinewRigidId pelvis = rigid_of(world, figure, PELVIS);
    walk(bones, 0, poses);
    check(sinew_ragdoll_animate(world, figure, poses, BONES));
    const SinewBodyId belly = add_belly(world, pelvis, poses[PELVIS].position);

    SinewRigidInfo hip = {0};
    SinewVec3 nodes[BELLY_NODES];
    double widest_gap = 0, time = 0;
    for (int step = 1; step <= 900 && !(step > 61 && hip.asleep); step++) {
        time = step * STEP;
        if (step <= 60) {
            walk(bones, time, poses);
            check(sinew_ragdoll_animate(world, figure, poses, BONES));
        } else if (step == 61) {
            printf("It is released at %.2f m/s\n", hip.state.velocity.x);
            check(sinew_ragdoll_release(world, figure));
        }
        check(sinew_world_step(world));
        check(sinew_rigid_get_info(world, pelvis, &hip, sizeof hip));
        check(sinew_ragdoll_get_poses(world, figure, poses, BONES));
        check(sinew_body_get_positions(world, belly, (SinewVectorBuffer){nodes, BELLY_NODES, SINEW_SCALAR_F64, 0}));
        for (int bone = ARMS; bone < BONES; bone += 2)
            widest_gap = fmax(widest_gap, distance(tip_of(bones[bone], poses[bone]), poses[bone + 1].position));
        if (prints_frames && step % 6 == 0) print_frame(time, bones, poses, nodes);
    }

    double reach = 0;
    for (int node = 0; node < BELLY_NODES; node++) reach = fmax(reach, distance(nodes[node], hip.pose.position));
    printf("It %s after %.1f s\n", hip.asleep ? "sleeps" : "still moves", time);
    printf("Its pelvis lies at x = %.2f m and y = %.2f m\n", hip.pose.position.x, hip.pose.position.y);
    printf("Its belly reaches %.3f m from the pelvis\n", reach);
    printf("Its knees and elbows parted by %.4f m at most\n", widest_gap);
    sinew_world_destroy(world);
}
