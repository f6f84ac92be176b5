// Changing the step and the material while a body moves, and reading between steps.
#include "check.h"

static void a_fall_goes_on_at_a_new_step_and_is_read_between_steps(void) {
    Scene scene = cube_scene(default_world(), default_body());
    take_steps(scene, 30);
    OK(sinew_world_set_step(scene.world, 0.01));
    take_steps(scene, 50);
    NEAR(position_of(scene, 0).y, -GRAVITY / 2, 1e-4);
    OK(sinew_world_interpolate(scene.world, 0));
    NEAR(position_of(scene, 0).y, -GRAVITY / 2 * 0.99 * 0.99, 1e-4);
    INVALID(sinew_world_interpolate(scene.world, 1.5), "fraction");
    INVALID(sinew_world_set_step(scene.world, 0), "step");
    end_scene(scene);
}

static double lift_of_contacts(Scene scene, SinewColliderId ground) {
    SinewContact contacts[NODES];
    uint32_t count, total;
    double lift = 0;
    OK(sinew_body_get_contacts(scene.world, scene.body, contacts, sizeof *contacts, 2, &count, &total));
    CHECK(count == 2 && total == 9);
    OK(sinew_body_get_contacts(scene.world, scene.body, contacts, sizeof *contacts, NODES, &count, NULL));
    for (uint32_t index = 0; index < count; index++) {
        CHECK(contacts[index].collider.bits == ground.bits && contacts[index].other_body.bits == 0);
        NEAR(contacts[index].point.y, 0, 1e-3);
        NEAR(contacts[index].normal.y, 1, 1e-6);
        lift += contacts[index].force.y;
    }
    return lift;
}

static void a_denser_variant_presses_harder_on_the_ground(void) {
    Scene scene = cube_scene(default_world(), default_body());
    SinewColliderId ground = add_ground(scene);
    take_steps(scene, 60);
    NEAR(lift_of_contacts(scene, ground), MASS * GRAVITY, 1);

    SinewMaterial dense = default_material();
    dense.density *= 3;
    SinewBodyDesc desc = default_body();
    SinewAsset *variant, *stranger = asset_from(loaded("arch.veg"), made_of(NULL, 0));
    OK(sinew_asset_create_variant(scene.asset, &dense, 1, &variant));
    OK(sinew_body_reconfigure(scene.world, scene.body, variant, &desc));
    sinew_asset_release(variant);
    INVALID(sinew_body_reconfigure(scene.world, scene.body, stranger, &desc), "variant");
    INVALID(sinew_body_reconfigure(scene.world, scene.body, NULL, &desc), "asset");
    STALE(sinew_body_reconfigure(scene.world, (SinewBodyId){0}, scene.asset, &desc), "body");
    INVALID(sinew_asset_create_variant(scene.asset, &dense, 1, NULL), "variant");
    INVALID(sinew_asset_create_variant(scene.asset, NULL, 0, &variant), "material");
    take_steps(scene, 60);
    NEAR(lift_of_contacts(scene, ground), 3 * MASS * GRAVITY, 3);
    sinew_asset_release(stranger);
    end_scene(scene);
}

void test_settings(void) {
    a_fall_goes_on_at_a_new_step_and_is_read_between_steps();
    a_denser_variant_presses_harder_on_the_ground();
}
