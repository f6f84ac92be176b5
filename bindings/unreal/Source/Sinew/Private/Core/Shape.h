// Unreal's collision shapes, and the colliders that stand for them.
#pragma once

#include "Core/Space.h"

#include <variant>
#include <vector>

namespace SinewCore
{

/** Lengths are in cm, and are already scaled. */
struct Sphere
{
	double Radius;
};

struct Box
{
	/** The whole length of each side. */
	Vector Size;
};

/** Along Z. */
struct Capsule
{
	double Radius;
	/** Between the centres of its ends. */
	double Length;
};

struct Hull
{
	std::vector<Vector> Points;
};

struct Triangles
{
	std::vector<Vector> Points;
	std::vector<uint32_t> Indices;
};

/** A square grid of heights. Sample (I, J) stands at X = I * SpacingX, Y = J * SpacingY. */
struct Terrain
{
	uint32_t Side;
	double SpacingX, SpacingY;
	/** Sample (I, J) has the index I * Side + J. A hole is NaN. */
	std::vector<double> Heights;
};

struct Shape
{
	std::variant<Sphere, Box, Capsule, Hull, Triangles, Terrain> Form;
	/** Places it in its body. The scale is not read. */
	Transform Local = {};
};

/** `Desc` has the pose. */
sinew::Result<sinew::ColliderId> AddCollider(sinew::World& World, const Shape& Source, const sinew::ColliderDesc& Desc);

} // namespace SinewCore
