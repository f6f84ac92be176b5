//! A ragdoll of a person, for the tests and the benchmarks.

use sinew::{RagdollBone, RagdollDesc};

pub const CHEST: u32 = 3;

/// It is 1.75 m tall at a `scale` of one, faces +z, and has its feet at `place`. Its spine has three balls, or a rod.
pub fn humanoid(place: [f64; 3], scale: f64, has_rod: bool) -> RagdollDesc {
    let mut desc = RagdollDesc::default();
    let mut add = |parent: Option<u32>,
                   at: [f64; 3],
                   tip: [f64; 3],
                   radius: f64,
                   swing: f64,
                   hinge: Option<[f64; 3]>| {
        let mut bone = RagdollBone::default();
        bone.pose.position = [0, 1, 2].map(|axis| place[axis] + scale * at[axis]);
        (bone.parent, bone.tip, bone.radius) = (parent, tip.map(|part| part * scale), radius * scale);
        (bone.swing, bone.hinge, bone.range) =
            (swing, hinge, if hinge.is_some() { [0.0, 2.2] } else { [-swing / 2.0, swing / 2.0] });
        desc.bones.push(bone);
        Some(desc.bones.len() as u32 - 1)
    };
    let pelvis = add(None, [0.0, 0.98, 0.0], [0.0, 0.1, 0.0], 0.13, 0.3, None);
    let lower = add(pelvis, [0.0, 1.08, 0.0], [0.0, 0.1, 0.0], 0.07, 0.3, None);
    let upper = add(lower, [0.0, 1.18, 0.0], [0.0, 0.1, 0.0], 0.07, 0.3, None);
    let chest = add(upper, [0.0, 1.28, 0.0], [0.0, 0.12, 0.0], 0.14, if has_rod { 0.9 } else { 0.3 }, None);
    add(chest, [0.0, 1.54, 0.0], [0.0, 0.12, 0.0], 0.09, 0.6, None);
    for side in [-1.0, 1.0] {
        let arm = add(chest, [0.19 * side, 1.44, 0.0], [0.28 * side, 0.0, 0.0], 0.045, 1.4, None);
        add(arm, [0.47 * side, 1.44, 0.0], [0.32 * side, 0.0, 0.0], 0.04, 1.0, Some([0.0, -side, 0.0]));
        let thigh = add(pelvis, [0.1 * side, 0.92, 0.0], [0.0, -0.42, 0.0], 0.075, 1.0, None);
        add(thigh, [0.1 * side, 0.5, 0.0], [0.0, -0.44, 0.0], 0.055, 1.0, Some([1.0, 0.0, 0.0]));
    }
    desc.rod = has_rod.then_some([0, CHEST]);
    desc
}

/// Each thirty of them fall on one spot, from up to 11 m.
pub fn heap(count: u32, has_rod: bool) -> Vec<RagdollDesc> {
    let place = |index: u32| {
        let (within, level) = (f64::from(index % 5), f64::from(index % 30 / 5));
        [
            0.25 * (7.0 * f64::from(index)).sin() + 10.0 * f64::from(index / 30),
            0.2 + 1.85 * level,
            0.35 * within + 0.13 * (level % 3.0),
        ]
    };
    (0..count).map(|index| humanoid(place(index), 1.0, has_rod)).collect()
}
