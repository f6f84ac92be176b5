#include "Core/Shape.h"

#include <algorithm>

namespace SinewCore
{
namespace
{

/** Unreal allows a box or a hull with no thickness, as on its Plane. They get this much, in m. */
constexpr double LeastThickness = 1e-3;

std::vector<Vec3> PointsIn(const std::vector<Vector>& Points)
{
	std::vector<Vec3> Out(Points.size());
	std::transform(Points.begin(), Points.end(), Out.begin(), VectorIn);
	return Out;
}

/** Leaves out each triangle that has a hole at a corner. */
Triangles Triangulate(const Terrain& Ground)
{
	Triangles Out;
	for (uint32_t At = 0; At < Ground.Heights.size(); ++At)
	{
		const uint32_t I = At / Ground.Side, J = At % Ground.Side, Across = At + Ground.Side + 1;
		const double Height = Ground.Heights[At];
		Out.Points.push_back({I * Ground.SpacingX, J * Ground.SpacingY, std::isnan(Height) ? 0 : Height});
		if (I + 1 == Ground.Side || J + 1 == Ground.Side) continue;
		for (const uint32_t Third : {At + 1, At + Ground.Side})
		{
			if (std::isnan(Height + Ground.Heights[Across] + Ground.Heights[Third])) continue;
			Out.Indices.insert(Out.Indices.end(), {At, Third, Across});
		}
	}
	return Out;
}

struct ColliderMaker
{
	using Made = sinew::Result<sinew::ColliderId>;

	sinew::World& World;
	const sinew::ColliderDesc& Desc;

	Made operator()(const Sphere& Form) const
	{
		return World.add_collider(sinew::shapes::sphere(Form.Radius / CmPerMetre), Desc);
	}

	Made operator()(const Box& Form) const
	{
		Vec3 Size = VectorIn(Form.Size);
		for (double* Side : {&Size.x, &Size.y, &Size.z}) *Side = std::max(std::abs(*Side), LeastThickness);
		return World.add_collider(sinew::shapes::box(Size), Desc);
	}

	Made operator()(const Capsule& Form) const
	{
		const Vec3 End = VectorIn({0, 0, Form.Length / 2});
		return World.add_collider(sinew::shapes::capsule(-End, End, Form.Radius / CmPerMetre), Desc);
	}

	Made operator()(const Hull& Form) const
	{
		const std::vector<Vec3> Points = PointsIn(Form.Points);
		if (Made Exact = World.add_collider(sinew::shapes::convex_hull(Points), Desc)) return Exact;

		std::vector<Vec3> Thickened;
		constexpr double Half = LeastThickness / 2;
		for (const Vec3 Point : Points)
		{
			for (const Vec3 Offset : {Vec3{Half, 0, 0}, Vec3{0, Half, 0}, Vec3{0, 0, Half}})
			{
				Thickened.insert(Thickened.end(), {Point + Offset, Point - Offset});
			}
		}
		return World.add_collider(sinew::shapes::convex_hull(Thickened), Desc);
	}

	Made operator()(const Triangles& Form) const
	{
		const std::vector<Vec3> Points = PointsIn(Form.Points);
		const auto Count = static_cast<uint32_t>(Form.Indices.size() / 3);
		return World.add_collider(sinew::shapes::triangle_mesh(Points, Form.Indices.data(), Count), Desc);
	}

	Made operator()(const Terrain& Form) const
	{
		const bool bHasHoles = std::any_of(Form.Heights.begin(), Form.Heights.end(), [](double Z) { return std::isnan(Z); });
		if (bHasHoles || Form.SpacingX < 0 || Form.SpacingY < 0) return (*this)(Triangulate(Form));

		std::vector<double> Heights = Form.Heights;
		for (double& Height : Heights) Height /= CmPerMetre;
		const Vec3 Spacing = VectorIn({Form.SpacingX, Form.SpacingY, 0});
		return World.add_collider(sinew::shapes::height_field(Heights, Form.Side, Form.Side, Spacing), Desc);
	}
};

} // namespace

sinew::Result<sinew::ColliderId> AddCollider(sinew::World& World, const Shape& Source, const sinew::ColliderDesc& Desc)
{
	return std::visit(ColliderMaker{World, Desc}, Source.Form);
}

} // namespace SinewCore
