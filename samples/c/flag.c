// A flag in the wind is cut in two. One part streams from its pole, and the other blows away.
#include <sinew.h>
#include <stdio.h>

#define CHECK(call) if ((call) != SINEW_OK) return fprintf(stderr, "%s\n", sinew_last_error()), 1

enum { LONG = 20, HIGH = 12 };

int main(void) {
    SinewMesh *mesh;
    CHECK(sinew_mesh_create_rectangle(1.0, 0.6, LONG, HIGH, &mesh));
    SinewMaterial nylon;
    sinew_material_init(&nylon, sizeof nylon);
    nylon.young = 1e7, nylon.thickness = 0.0002, nylon.density = 500; // 100 g/m^2
    SinewAssetDesc asset_desc;
    sinew_asset_desc_init(&asset_desc, sizeof asset_desc);
    asset_desc.form = SINEW_FORM_SHEET, asset_desc.materials = &nylon, asset_desc.material_count = 1;
    SinewAsset *asset;
    CHECK(sinew_asset_create(mesh, &asset_desc, &asset));

    SinewWorldDesc world_desc;
    sinew_world_desc_init(&world_desc, sizeof world_desc);
    world_desc.gravity = (SinewVec3){0, 0, -9.81};
    SinewWorld *world;
    CHECK(sinew_world_create(&world_desc, &world));
    CHECK(sinew_world_set_wind(world, (SinewVec3){12, 2, 0}, 1.2));
    uint32_t pole[HIGH + 1]; // The nodes at x = 0.
    for (uint32_t node = 0; node <= HIGH; node++) pole[node] = node;
    SinewBodyDesc body_desc;
    sinew_body_desc_init(&body_desc, sizeof body_desc);
    body_desc.pins = pole, body_desc.pin_count = HIGH + 1, body_desc.lift = 0.5;
    SinewBodyId flag;
    CHECK(sinew_body_add(world, asset, &body_desc, &flag));

    // A level blade is drawn up through the flag.
    const SinewBlade low = {{0.6, -1, -1}, {0.6, 1, -1}}, high = {{0.6, -1, 1}, {0.6, 1, 1}};
    CHECK(sinew_body_cut_with_blade(world, flag, low, high, NULL));
    for (int frame = 0; frame < 120; frame++) CHECK(sinew_world_step(world));

    SinewBodyInfo info;
    CHECK(sinew_body_get_info(world, flag, &info, sizeof info));
    printf("The middle of the flag streams to x = %.2f m\n", info.centre_of_mass.x);
    for (;;) {
        SinewEvent event;
        uint32_t count;
        CHECK(sinew_world_poll_events(world, &event, sizeof event, 1, &count, NULL));
        if (count == 0) break;
        // A game would now get the piece's asset, and make a render mesh of its skin.
        if (event.kind != SINEW_EVENT_SPLIT) continue;
        CHECK(sinew_body_get_info(world, event.body, &info, sizeof info));
        printf("A piece of %.4f kg has blown to x = %.1f m\n", info.mass, info.centre_of_mass.x);
    }
    sinew_world_destroy(world), sinew_asset_release(asset), sinew_mesh_destroy(mesh);
}
