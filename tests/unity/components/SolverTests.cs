using System;
using System.Linq;
using Sinew;
using UnityEngine;
using static Stage;
using Freedom = Sinew.Core.Freedom;
using Integrator = Sinew.Core.Integrator;
using Model = Sinew.Core.Model;
using Solver = Sinew.Core.Solver;

static class SolverTests {
    /// <summary>A static, weightless cube of 0.2 m that does not narrow when pulled, pinned at x = -0.1.</summary>
    static SoftBody Clamped(float z = 0) {
        Physics.gravity = Vector3.zero;
        var body = Soft(At(0, 0, z), Vector3.one * 0.2f, 1e6f, 2);
        body.material.poisson = 0;
        body.solver = Solver.Static;
        PinEnd(body);
        return body;
    }

    static SoftGuide GuideEnd(SoftBody body) {
        var guide = body.gameObject.AddComponent<SoftGuide>();
        guide.center = At(0.5f, 0);
        guide.size = At(0.01f, 2, 2);
        guide.axis = Vector3.right;
        return guide;
    }

    static SoftGuide StretchByHalf(SoftBody body) {
        var guide = GuideEnd(body);
        guide.velocity = At(0.5f, 0);
        Run(0.2);
        guide.velocity = Vector3.zero;
        Run(Step);
        return guide;
    }

    public static void PinBearsTheWeightFromASettledStartAndUnderEverySolver() {
        Time.fixedDeltaTime = 0.002f;
        var body = Soft(Vector3.zero, Vector3.one * 0.2f, 1e6f, 2);
        var pin = PinEnd(body);
        body.startSettled = true;
        body.canSleep = false;
        body.massDamping = 50;
        Check.That(body.ReadEnergy().Elastic > 0, "strain before the first step");
        Player.Frame(0.002f);
        Near(pin.ReadReaction(), At(0, 8 * Gravity), 1, "the first reaction");
        foreach (Solver solver in Enum.GetValues(typeof(Solver))) {
            body.solver = solver;
            Run(0.3);
            Near(pin.ReadReaction(), At(0, 8 * Gravity), 1, $"the reaction under {solver}");
            Check.That(body.HasConverged, $"that {solver} converges");
        }
    }

    public static void FallHasTheEnergyAndTheLagOfItsIntegrator() {
        SoftBody exact = Cube(Vector3.zero), lossy = Cube(At(1, 0));
        exact.integrator = Integrator.Midpoint;
        lossy.integrator = Integrator.Euler;
        Run(0.5);
        double kinetic = exact.ReadEnergy().Kinetic;
        Check.Near(kinetic, 8 * Gravity * -exact.CenterOfMass.y, 1e-3 * kinetic, "the kinetic energy");
        Check.Near(exact.CenterOfMass.y - lossy.CenterOfMass.y, -exact.Velocity.y * Step / 2, 1e-4, "Euler's lead");
    }

    public static void DrivenEndMeetsTheStressOfEachModelAsItIsEdited() {
        var body = Clamped();
        var material = body.material;
        material.model = Model.Spline;
        var guide = StretchByHalf(body);
        Action<double, string> expect = (share, what) => {
            Run(2 * Step);
            foreach (var cell in body.ReadCells()) Check.Near(cell.Stress.XX, 1e6 * share, 4e3 * share, what);
            Near(guide.ReadReaction(), At((float)(4e4 * share), 0), 160 * share, "the guide's force");
        };
        expect(0.5, "the stress of the default curve");
        Check.Near(body.ReadCells()[0].Strain.XX, 0.5, 1e-3, "the strain");
        Check.Near(body.ReadCells().Max(cell => cell.Center.x), 0.125, 1e-4, "the last cell's middle");
        material.curve = new AnimationCurve(new Keyframe(1.5f, 0.8f));
        expect(0.8, "the stress of the edited curve");
        Check.NoGarbage(() => Player.Frame(Step));

        material.curve = new AnimationCurve(new Keyframe(1.5f, 0.8f), new Keyframe(2, 0.1f));
        expect(0.8, "the stress of the last good curve");
        Logged("does not increase", "keeps");
        Check.Says(Inspect(material), "Error", "does not increase");

        material.model = Model.Polynomial;
        material.stiffening = 4;
        expect(0.5 * (1 + 4 * 0.25), "the polynomial's stress");
        Check.That(!Inspect(material).Contains("Error"), "no fault in a curve that is not used");
        material.model = Model.NeoHookean;
        expect(0.5 * (1.5 - 1 / 1.5), "the neo-Hookean stress");
        material.model = Model.Corotated;
        material.strainLimit = 0.4f;
        // At this stiffness, each step closes only a part of the gap between the cells.
        Run(1);
        expect(0.4 + 50 * 0.1, "the stress past the limit");

        guide.enabled = false;
        Run(0.1);
        Check.Near(body.Bounds.size.x, 0.2, 1e-4, "the length once it is let go");
    }

    // Fibres as stiff as the flesh get half of their way, and each of the two then stores E e^2 / 2.
    public static void MuscleContractsAlongItsDirectionOrItsPath() {
        SoftBody straight = Clamped(), bent = Clamped(1);
        bent.fibreDirection = Vector3.up;
        bent.fibrePath = new[] { At(-5, 9), At(-5, 0), At(5, 0) };
        foreach (var body in new[] { straight, bent }) {
            body.material.fibreYoung = 1e6f;
            body.material.fibreContraction = 0.4f;
            body.activation = 0.5f;
            Run(0.1);
            Near(body.Bounds.size, At(0.18f, 0.2f, 0.2f), 1e-4, "the size");
            Check.Near(body.ReadEnergy().Elastic, 1e6 * 0.1 * 0.1 * 0.008, 0.1, "the energy");
        }
        straight.activation = 2;
        Run(0.1);
        Logged("activation", "keeps");
        bent.fibrePath = new[] { Vector3.one };
        Run(0.1);
        Logged("Fibre Path");
    }

    public static void FibresFollowAMirroredAndUnevenScale() {
        foreach (bool byPath in new[] { false, true }) {
            var body = Soft(At(0, 0, byPath ? 1 : 0), At(-0.4f, 0.2f, 0.2f));
            body.material.fibreYoung = 1e6f;
            if (byPath) body.fibrePath = new[] { Vector3.zero, At(1, 1) };
            else body.fibreDirection = At(1, 1);
            body.activation = 1;
            var everywhere = body.gameObject.AddComponent<SoftGuide>();
            everywhere.size = Vector3.one * 2;
            everywhere.freedom = Freedom.None;
            Run(0.1);
            // Held still, the stress is a tension along (-2, 1, 0).
            var stress = body.ReadCells()[0].Stress;
            Check.Near(stress.XX / stress.YY, 4, 0.01, "xx over yy");
            Check.Near(stress.XY / stress.YY, -2, 0.01, "xy over yy");
        }
    }

    public static void RailLetsABodySlideByTheSlopeAlone() {
        var body = Cube(Vector3.zero);
        var rail = body.gameObject.AddComponent<SoftGuide>();
        rail.size = Vector3.one * 2;
        rail.freedom = Freedom.Line;
        rail.axis = At(0, -1, 1);
        Run(1);
        Near(body.Velocity, At(0, -Gravity / 2, Gravity / 2), 0.1, "the velocity");
        Check.Equal(EditorTests.DrawGizmos(rail)["cube"].Count(), 125);
        GuideEnd(body);
        Run(Step);
        Logged("no free node");
    }

    public static void StepThatDoesNotConvergeIsCutIntoParts() {
        var world = Empty(Vector3.zero).AddComponent<SinewWorld>();
        world.maxSubsteps = Substeps.Four;
        var body = Soft(Vector3.zero, Vector3.one * 0.2f, 1e4f, 2);
        PinEnd(body);
        body.iterations = 1;
        body.tolerance = 1e-6f;
        Run(0.1);
        Check.Says(Inspect(body), "did not converge");
        Check.Says(Inspect(world), "Substeps: 4");
    }

    public static void WhatCannotWorkIsRefusedWithTheWayOut() {
        var body = Cube(Vector3.zero);
        body.solver = Solver.Static;
        Run(Step);
        Logged("pin it");
        body.solver = Solver.PositionBased;
        body.material.poisson = 0.5f;
        body.Restart();
        Check.That(body.IsRunning, "that the position-based solver takes a ratio of 0.5");
        body.material.poisson = 0.3f;
        body.gaussPoints = true;
        Run(Step);
        Logged("auss");
        body.gaussPoints = false;
        body.hourglass = -1;
        body.Restart();
        Logged("hourglass");
        body.material.secondInvariant = 2;
        Check.Says(Inspect(body.material), "Error", "second_invariant");
        Empty(Vector3.zero).AddComponent<SinewWorld>().stepBudget = -1;
        body.Restart();
        Logged("step_budget");
    }
}
