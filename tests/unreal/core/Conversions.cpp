// Axes, units, winding, scale and distance from the origin.
#include "core/Support.h"

TEST(AYawOfAQuarterTurnTakesForwardToRight)
{
	const Quat Yaw = RotationIn(About({0, 0, 1}, M_PI / 2));
	EXPECT_XYZ(VectorOut(Yaw * VectorIn({100, 0, 30})), 1e-12, 0, 100, 30);
	const Vec3 Up = VectorIn({0, 0, 250});
	EXPECT(Up.x == 0 && Up.y == 2.5 && Up.z == 0);
}

TEST(SpinsAndTorquesObeyTheCrossProductOfEachSide)
{
	// In Unreal's own numbers, (1, 2, 3) x (40, 50, 70) = (-10, 50, -30).
	EXPECT_XYZ(VectorOut(Cross(SpinIn({1, 2, 3}), VectorIn({40, 50, 70}))), 1e-12, -10, 50, -30);
	EXPECT_XYZ(TorqueOut(Cross(VectorIn({1, 2, 3}), VectorIn({40, 50, 70}))), 1e-12, -10, 50, -30);
}

TEST(FrontFacesAndBitangentsStayRightUnderAnyMirror)
{
	const RenderMesh Source = BoxMesh({20, 30, 40});
	for (const Vector Scale : {Vector{1, 1, 1}, Vector{-1, 2, 1}, Vector{-1, -1, 3}, Vector{-2, -1, -1}})
	{
		const RenderMesh Back = SurfaceOut(SurfaceIn(Source, Scale).or_abort()).or_abort();
		const sinew::Mesh Mesh = SurfaceIn(Source, Scale).or_abort();
		std::vector<Vec3> Points(24), Normals(24);
		std::vector<uint32_t> Indices(36);
		double Tangents[24][4];
		EXPECT(Mesh.get_positions(Points) && Mesh.get_normals(Normals) && Mesh.get_triangles(Indices) && Mesh.get_tangents(Tangents));
		for (size_t At = 0; At < 36; At += 3)
		{
			const uint32_t First = Indices[At];
			const Vec3 Front = Cross(Points[Indices[At + 1]] - Points[First], Points[Indices[At + 2]] - Points[First]);
			EXPECT(Dot(Front, Points[First]) > 0);
			EXPECT_NEAR(Dot(Front, Normals[First]), Length(Front), 1e-7);
		}
		for (size_t First = 0; First < 24; First += 4)
		{
			// The next vertex is along V, where the bitangent must point.
			const Vec3 AlongV = Points[First + 1] - Points[First], Tangent = {Tangents[First][0], Tangents[First][1], Tangents[First][2]};
			EXPECT_NEAR(Dot(Cross(Normals[First], Tangent) * Tangents[First][3], AlongV), Length(AlongV), 1e-6);
			EXPECT(Back.Vertices[First].bFlipBitangent == (Source.Vertices[First].bFlipBitangent != (Scale.X * Scale.Y * Scale.Z < 0)));
		}
	}
}

TEST(AScaledBodyHasTheScaledMassAndDrawsAsItsMeshInItsOwnSpace)
{
	const auto Cube = BoxModel({20, 20, 20}, 4, 1e6);
	// Each is a whole number of cells.
	for (const Vector Scale : {Vector{1, 1, 1}, Vector{2, 1, 0.5}, Vector{-2, 1, 4}})
	{
		Stage Test;
		BodyDesc Desc;
		Desc.Where = {{300, -200, 100}, About({0.6, 0, 0.8}, 1), Scale};
		Body& Soft = Test.Add(*Cube, Desc);
		const double Mass = 8 * std::abs(Scale.X * Scale.Y * Scale.Z);
		EXPECT_NEAR(Soft.GetMass(), Mass, 1e-5 * Mass);
		for (size_t At = 0; At < 24; ++At)
		{
			const Vertex& Rest = Cube->Rest().Vertices[At];
			EXPECT_XYZ(Soft.Drawn()[At].Position, 1e-3, Rest.Position.X, Rest.Position.Y, Rest.Position.Z);
			EXPECT_XYZ(Soft.Drawn()[At].Normal, 1e-4, Rest.Normal.X, Rest.Normal.Y, Rest.Normal.Z);
			EXPECT_XYZ(Soft.Drawn()[At].Tangent, 1e-4, Rest.Tangent.X, Rest.Tangent.Y, Rest.Tangent.Z);
		}
	}
	EXPECT(*Cube->AtScale({2, 1, 0.5}) == *Cube->AtScale({2.000001, 1, 0.5}));
	EXPECT(Says(Cube->AtScale({1, 0, 1}), "(1, 0, 1)"));
	EXPECT(Says(Cube->AtScale({1, NAN, 1}), "scale"));
}

namespace
{

/** Holds a 100 x 10 x 10 cm beam by the end at its own -X, and gives how far the other end drops. */
double Sag(Model& Source, const Transform& Where, Vector Along, Vector Origin = {})
{
	Stage Test;
	Test.World->Places.Origin = Origin;
	BodyDesc Desc;
	Desc.Where = Where;
	Desc.Damping.mass = 20;
	Desc.bCanSleep = false;
	const Vector Root = {Where.Location.X - 50 * Along.X, Where.Location.Y - 50 * Along.Y, Where.Location.Z};
	Desc.Pins = {{1, {Root, Where.Turn}, {1, 20, 20}}};
	Body& Beam = Test.Add(Source, Desc);
	Test.Run(1.5);

	(void)Beam.Draw({Where.Location}).or_abort();
	double Drop = 0;
	// The first four vertices are the corners of the face at +X.
	for (size_t At = 0; At < 4; ++At) Drop -= Beam.Drawn()[At].Position.Z / 4;
	const Vector Tip = Beam.Drawn()[0].Position;
	EXPECT_NEAR(Tip.X * Along.X + Tip.Y * Along.Y, 50, 0.5);
	return Drop;
}

/** Timoshenko's cantilever under its own weight, in cm: q L^4 / 8 E I + q L^2 / 2 k G A. */
constexpr double Young = 5e7, Weight = 1000 * 0.01 * G / 100;
constexpr double ExpectedSag = 100 * (Weight / (8 * Young * 1e-4 / 12) + Weight / (2 * (5.0 / 6) * (Young / 2.6) * 0.01));

} // namespace

TEST(ABeamSagsAsBeamTheoryPredictsInCentimetres)
{
	EXPECT_NEAR(Sag(*BoxModel({100, 10, 10}, 30, Young), {}, {1, 0, 0}), ExpectedSag, 0.03 * ExpectedSag);
}

TEST(ACubeScaledAndMirroredIntoABeamSagsTheSame)
{
	const auto Cube = BoxModel({100, 20, 5}, 30, Young);
	const Transform Where = {{40, 50, 60}, About({0, 0, 1}, M_PI / 2), {-1, 0.5, 2}};
	EXPECT_NEAR(Sag(*Cube, Where, {0, -1, 0}), ExpectedSag, 0.03 * ExpectedSag);
}

TEST(TenThousandKilometresFromTheOriginChangeNothing)
{
	const auto Beam = BoxModel({100, 10, 10}, 20, Young);
	const double Near = Sag(*Beam, {}, {1, 0, 0});
	// A float is good to 64 cm there.
	EXPECT_NEAR(Sag(*Beam, {{1e9, -1e9, 1e9}}, {1, 0, 0}), Near, 1e-3);
	EXPECT_NEAR(Sag(*Beam, {}, {1, 0, 0}, {-1e9, 1e9, 1e9}), Near, 1e-3);
}

TEST(SectionsShareOutTheTriangles)
{
	const RenderMesh Mesh = BoxMesh({1, 1, 1});
	const std::vector<Section> Parts = SplitSections(Mesh, {2, 0, 10});
	EXPECT(Parts.size() == 3 && Parts[0].Vertices.size() == 4 && Parts[1].Indices.empty() && Parts[2].Vertices.size() == 20);
	for (size_t At = 0; At < 30; ++At) EXPECT(Parts[2].Vertices[Parts[2].Indices[At]] == Mesh.Indices[6 + At]);
	for (const int32_t Wrong : {-3, 11, INT32_MAX}) EXPECT(SplitSections(Mesh, {2, Wrong}).size() == 1);
}
