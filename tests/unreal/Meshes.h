#pragma once

#include "Core/Surface.h"

/**
 * A box about the origin, in Unreal's space, with each face cut into `Cuts` by `Cuts` squares. The faces come in the
 * order +X, +Y, +Z, -X, -Y, -Z. Seen from outside in left-handed axes, each triangle is counter-clockwise.
 */
inline SinewCore::RenderMesh BoxMesh(SinewCore::Vector Size, uint32_t Cuts = 1)
{
	SinewCore::RenderMesh Out;
	for (int Face = 0; Face < 6; ++Face)
	{
		const double Side = Face < 3 ? 1 : -1;
		// Puts (along the normal, along U, along V) in the face's axes.
		const auto Arrange = [&](double N, double U, double V) {
			const double Parts[] = {N, U, V, N, U};
			const int First = (3 - Face % 3) % 3;
			return SinewCore::Vector{Parts[First], Parts[First + 1], Parts[First + 2]};
		};
		for (uint32_t At = 0; At < (Cuts + 1) * (Cuts + 1); ++At)
		{
			const uint32_t Row = At / (Cuts + 1), Column = At % (Cuts + 1), Own = static_cast<uint32_t>(Out.Vertices.size());
			const double U = double(Row) / Cuts, V = double(Column) / Cuts;
			const SinewCore::Vector Unit = Arrange(Side / 2, U - 0.5, V - 0.5);
			Out.Vertices.push_back({{Unit.X * Size.X, Unit.Y * Size.Y, Unit.Z * Size.Z}, Arrange(Side, 0, 0), Arrange(0, 1, 0), Side < 0, {U, V}});
			if (Row == Cuts || Column == Cuts) continue;
			const uint32_t AlongU = Own + Cuts + 1, AlongV = Own + 1, Second = Side > 0 ? AlongV : AlongU, Third = Side > 0 ? AlongU : AlongV;
			Out.Indices.insert(Out.Indices.end(), {Own, Second, Third, Second, AlongU + 1, Third});
		}
	}
	return Out;
}
