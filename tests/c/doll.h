// The doll: an upright pelvis, a waist on the rod, a chest, and a head on a hinge about z.
#ifndef DOLL_H
#define DOLL_H

#include "contact.h"

enum { PELVIS, WAIST, CHEST, HEAD, BONES };
#define BONE_LENGTH 0.3
#define BONE_RADIUS 0.1

// Stands it at `x`, with its pelvis 1 m up and its head turned by `nod`.
static inline void pose_doll(SinewPose *poses, double x, double nod) {
    for (int bone = 0; bone < BONES; bone++) poses[bone] = at(x, 1 + BONE_LENGTH * bone, 0);
    poses[HEAD].rotation = (SinewQuat){0, 0, sin(nod / 2), cos(nod / 2)};
}

// Points to `bones`, which it fills.
static inline SinewRagdollDesc doll_desc(SinewRagdollBone *bones) {
    SinewPose poses[BONES];
    pose_doll(poses, 0, 0);
    for (int bone = 0; bone < BONES; bone++)
        bones[bone] = (SinewRagdollBone){.parent = bone - 1, .pose = poses[bone], .tip = {0, BONE_LENGTH, 0},
                                         .radius = BONE_RADIUS, .range_min = -1, .range_max = 1};
    bones[HEAD].hinge.z = 1;
    SinewRagdollDesc desc;
    OK(sinew_ragdoll_desc_init(&desc, sizeof desc));
    desc.bones = bones, desc.bone_count = BONES;
    desc.rod_base = PELVIS, desc.rod_top = CHEST;
    return desc;
}

static inline SinewRagdollId add_doll(Scene scene) {
    SinewRagdollBone bones[BONES];
    const SinewRagdollDesc desc = doll_desc(bones);
    SinewRagdollId doll;
    OK(sinew_ragdoll_add(scene.world, &desc, &doll));
    return doll;
}

#endif
