// An arm of neo-Hookean flesh starts settled under gravity. Fibres in its upper half then contract and lift it.
#include <sinew.h>
#include <stdio.h>

#define CHECK(call) if ((call) != SINEW_OK) return fprintf(stderr, "%s\n", sinew_last_error()), 1

// Cell (i, j, k) of a box is number (i * HIGH + j) * WIDE + k.
enum { LONG = 16, HIGH = 2, WIDE = 2, CELLS = LONG * HIGH * WIDE, FACE = 9, NODES = (LONG + 1) * FACE };

int main(void) {
    SinewBoxDesc box;
    sinew_box_desc_init(&box, sizeof box);
    box.size = (SinewVec3){0.4, 0.1, 0.1};
    box.cells[0] = LONG, box.cells[1] = HIGH, box.cells[2] = WIDE, box.element = SINEW_ELEMENT_HEX;
    SinewMesh *mesh;
    CHECK(sinew_mesh_create_box(&box, &mesh));

    SinewMaterial flesh;
    sinew_material_init(&flesh, sizeof flesh);
    flesh.model = SINEW_MODEL_NEO_HOOKEAN, flesh.young = 1e6, flesh.poisson = 0.45, flesh.fibre_young = 1e6;
    float fibres[CELLS][3] = {{0}}; // A cell whose direction is zero has none.
    for (int cell = 0; cell < CELLS; cell++) fibres[cell][0] = cell / WIDE % HIGH == 1;
    SinewAssetDesc asset_desc;
    sinew_asset_desc_init(&asset_desc, sizeof asset_desc);
    asset_desc.materials = &flesh, asset_desc.material_count = 1;
    asset_desc.fibres = (SinewVectors){fibres, CELLS, SINEW_SCALAR_F32, 0};
    SinewAsset *asset;
    CHECK(sinew_asset_create(mesh, &asset_desc, &asset));

    SinewWorldDesc world_desc;
    sinew_world_desc_init(&world_desc, sizeof world_desc);
    SinewWorld *world;
    CHECK(sinew_world_create(&world_desc, &world));
    const uint32_t shoulder[FACE] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    SinewBodyDesc body_desc;
    sinew_body_desc_init(&body_desc, sizeof body_desc);
    body_desc.pins = shoulder, body_desc.pin_count = FACE, body_desc.settled = 1, body_desc.damping.stiffness = 0.05;
    SinewBodyId arm;
    CHECK(sinew_body_add(world, asset, &body_desc, &arm));

    for (int second = 0; second < 3; second++) {
        const double activation = second / 2.0;
        CHECK(sinew_body_set_activation(world, arm, &activation, 1));
        for (int frame = 0; frame < 60; frame++) CHECK(sinew_world_step(world));

        float positions[NODES][3], reactions[NODES][3], borne = 0;
        SinewEnergy energy;
        CHECK(sinew_body_get_positions(world, arm, (SinewVectorBuffer){positions, NODES, SINEW_SCALAR_F32, 0}));
        CHECK(sinew_body_get_reactions(world, arm, (SinewVectorBuffer){reactions, NODES, SINEW_SCALAR_F32, 0}));
        CHECK(sinew_body_get_energy(world, arm, &energy, sizeof energy));
        for (int node = 0; node < FACE; node++) borne += reactions[node][1];
        printf("At %.1f the hand is raised by %.3f m, the shoulder bears %.1f N, and the arm stores %.2f J\n", activation,
               positions[NODES - 5][1] - 0.05, borne, energy.elastic);
    }
    sinew_world_destroy(world), sinew_asset_release(asset), sinew_mesh_destroy(mesh);
}
