using System;
using System.Collections.Generic;
using Sinew;
using UnityEngine;
using static Stage;

static class ColliderTests {
    static void CheckRestsAt(float height, Collider collider, float x = 0, float z = 0) {
        var body = Cube(At(x, height + 0.12f, z));
        body.massDamping = 5;
        Run(0.6);
        Check.Near(body.Bounds.min.y, height, 0.003, $"the bottom on a {collider.GetType().Name}");
        UnityEngine.Object.Destroy(collider.gameObject);
        Run(0.4);
        Check.That(body.Bounds.min.y < height - 0.1, "a fall once the collider is destroyed");
        UnityEngine.Object.Destroy(body.gameObject);
        Run(Step);
    }

    static T Scaled<T>(Vector3 scale) where T : Collider {
        var holder = Empty(Vector3.zero);
        holder.transform.localScale = scale;
        return holder.AddComponent<T>();
    }

    public static void ShapesAreScaledByUnitysRules() {
        var box = Scaled<BoxCollider>(At(-2, 3, 1));
        box.center = At(0, 0.1f);
        CheckRestsAt(1.8f, box);
        CheckRestsAt(1.5f, Scaled<SphereCollider>(At(1, 1, -3)));
        CheckRestsAt(3, Scaled<CapsuleCollider>(At(2, 3, 1)));
        var lying = Scaled<CapsuleCollider>(At(4, 1, 2));
        lying.direction = 0;
        CheckRestsAt(1, lying, 2);
        CheckRestsAt(1, Scaled<CharacterController>(Vector3.one));
        foreach (bool convex in new[] { true, false }) {
            var mesh = Scaled<MeshCollider>(At(-3, 1, 2));
            mesh.sharedMesh = Primitives.Grid(1, false);
            mesh.convex = convex;
            mesh.transform.rotation = Quaternion.Euler(0, 0, 90);
            CheckRestsAt(1.5f, mesh);
        }
    }

    public static void TerrainHasItsHeightsByZAndThenX() {
        var heights = new float[5, 5];
        heights[0, 3] = heights[0, 4] = heights[1, 3] = heights[1, 4] = 0.5f;
        var terrain = Scaled<TerrainCollider>(Vector3.one);
        terrain.terrainData = new TerrainData { heightmapResolution = 5, size = At(4, 2, 8) };
        terrain.terrainData.SetHeights(0, 0, heights);
        CheckRestsAt(1, terrain, 3.5f, 1);
    }

    public static void MovingPlatformCarriesABodyByFriction() {
        var platform = Floor().AddComponent<Rigidbody>();
        platform.isKinematic = true;
        var body = Cube(At(0, 0.1f));
        for (int frame = 0; frame < 50; frame++) {
            platform.transform.position += At(0.5f * Step, 0);
            Run(Step);
        }
        Near(body.Velocity, At(0.5f, 0), 0.01, "the velocity");
    }

    public static void BodySlidesAsCoulombPredicts() {
        Floor().GetComponent<Collider>().sharedMaterial = new PhysicsMaterial { dynamicFriction = 0.1f };
        var body = Cube(At(0, 0.1f));
        body.friction = 0.4f;
        Run(0.3);
        body.AddForce(At(2, 0), ForceMode.VelocityChange);
        Run(0.5);
        Check.Near(body.Velocity.x, 2 - 0.2 * Gravity * 0.5, 0.05, "the speed");
    }

    public static void LayersChooseWhatMeets() {
        Floor().layer = 31;
        SoftBody meets = Cube(At(0, 0.1f)), ignored = Cube(At(1, 0.1f)), excluding = Cube(At(2, 0.1f));
        Run(0.2);
        ignored.gameObject.layer = 5;
        Physics.IgnoreLayerCollision(5, 31);
        excluding.excludeLayers = 1 << 31;
        Run(0.5);
        Check.That(meets.CenterOfMass.y > 0.09 && ignored.CenterOfMass.y < 0 && excluding.CenterOfMass.y < 0, "two falls");
        SinewWorld.Current.colliderLayers = 1;
        Run(0.5);
        Check.That(meets.CenterOfMass.y < 0, "a fall through a layer that is not mirrored");
    }

    public static void WhatAScriptMovesIsInItsNewPlaceInTheSameStep() {
        var floor = Box(At(100, -0.5f), Vector3.one);
        var body = Cube(At(0, 0.1f));
        floor.transform.position = At(0, -0.5f);
        var crate = Crate(At(0.25f, 0.15f), 0.4f, 100);
        crate.transform.position = At(50, 0);
        Run(Step);
        Near(body.CenterOfMass, At(0, 0.1f), 0.1 * Gravity * Step * Step, "a body that neither fell nor was struck");
    }

    public static void FastBodyFindsAThinWall() {
        Physics.gravity = Vector3.zero;
        Box(At(20, 0), At(0.05f, 5, 5));
        var body = Cube(Vector3.zero);
        body.AddForce(At(80, 0), ForceMode.VelocityChange);
        for (int frame = 0; frame < 5; frame++) Player.Frame(0.1);
        Check.That(body.CenterOfMass.x < 20, "the body before the wall");
    }

    public static void RigidbodyRestsOnACushionAndTheFloorBearsBoth() {
        Floor();
        var cushion = Soft(At(0, 0.1f), At(0.6f, 0.2f, 0.6f), 1e5f, 6);
        cushion.stiffnessDamping = 0.02f;
        var crate = Crate(At(0, 0.6f), 0.8f, 100);
        cushion.friction = 0;
        Run(3);
        // The mean stress of the crate and half the cushion, by Hooke's law.
        double squash = (100 + 72 / 2) * Gravity / 0.36 / 1e5 * 0.2;
        Check.Near(0.6 - crate.position.y, squash, 0.2 * squash, "the crate's descent");
        Near(crate.linearVelocity, Vector3.zero, 0.01, "its velocity");
        crate.mass = 200;
        Run(3);
        squash *= 236.0 / 136;
        Check.Near(0.6 - crate.position.y, squash, 0.2 * squash, "the descent at twice the mass");
    }

    public static void GlancingBlowKeepsMomentumAndTurnsTheRigidbody() {
        Physics.gravity = Vector3.zero;
        var crate = Crate(At(1, 0), 0.4f, 8);
        crate.transform.rotation = Quaternion.Euler(90, 0, 0);
        var body = Cube(At(0, 0, 0.2f));
        body.AddForce(At(2, 0), ForceMode.VelocityChange);
        Run(1);
        Near((body.Velocity + crate.linearVelocity) * 8, At(16, 0), 0.05, "the momentum");
        Check.That(crate.linearVelocity.x > 0.4, "a crate that moves");
        Check.That(crate.angularVelocity.y > 0.5, "a crate that turns from z to x");
    }

    public static void RigidbodyWithFrozenRotationIsPushedStraight() {
        Physics.gravity = Vector3.zero;
        var crate = Crate(At(1, 0), 0.4f, 8);
        crate.inertiaTensor = Vector3.zero;
        var body = Cube(At(0, 0, 0.1f));
        body.AddForce(At(2, 0), ForceMode.VelocityChange);
        Run(1);
        Check.That(crate.linearVelocity.x >= 0.99 && body.Velocity.x <= 1.01, "at least the speed of the two together");
    }

    public static void EventsNameTheOtherSide() {
        var floor = Floor().GetComponent<Collider>();
        var zone = Box(At(0, 1), At(1, 0.1f, 1)).GetComponent<Collider>();
        zone.isTrigger = true;
        SoftBody lower = Cube(At(0, 0.1f)), upper = Cube(At(0, 1.3f));
        upper.stiffnessDamping = lower.stiffnessDamping = 0.05f;
        var heard = new List<string>();
        upper.TriggerEntered += trigger => heard.Add($"enter {trigger == zone}");
        upper.TriggerExited += trigger => heard.Add($"exit {trigger == zone}");
        upper.ContactBegan += contact => heard.Add($"upper {contact.OtherBody == lower && contact.Normal.y > 0.9}");
        lower.ContactBegan += contact => heard.Add(
            $"lower {(contact.Collider == floor ? contact.Impulse.y > 0 : contact.OtherBody == upper && contact.Impulse.y < 0)}");
        Run(0.5);
        heard.Sort(StringComparer.Ordinal);
        Check.Equal(string.Join(", ", heard), "enter True, exit True, lower True, lower True, upper True");
        Run(2);
        Collider left = null;
        lower.ContactEnded += contact => left = left ?? contact.Collider;
        floor.enabled = false;
        Run(Step);
        Check.That(left == floor, "the end of the contact with the floor");
    }

    public static void ListenerMayThrowOrCloseTheWorld() {
        Floor();
        SoftBody first = Cube(At(0, 0.1f)), second = Cube(At(1, 0.3f));
        first.ContactBegan += contact => { throw new Exception("from a listener"); };
        Run(0.1);
        Logged("from a listener");
        first.enabled = false;
        var world = SinewWorld.Current;
        second.ContactBegan += contact => world.enabled = false;
        Run(1);
        Check.That(!world.enabled && second.IsRunning, "the body in a new world");
    }

    public static void RayMeetsTheDeformedBody() {
        var body = Cube(At(0, 5));
        Run(0.5);
        Check.That(SinewWorld.Current.Raycast(new Ray(At(0, 10), At(0, -1)), out SoftHit hit) && hit.Body == body, "a hit");
        Check.Near(hit.Distance, 10 - body.Bounds.max.y, 1e-4, "its distance");
        Check.That(!SinewWorld.Current.Raycast(new Ray(At(0, 10), At(0, -1)), out hit, 100, 2), "none on another layer");
    }
}
