// The host's own springs and masses. They name vertices by place, since Unreal splits and reorders a mesh's vertices
// whenever it builds it.
#pragma once

#include "Core/Space.h"

#include <vector>

namespace SinewCore
{

/** In the unscaled mesh's space. Its stiffness is in kg/s^2, and a length of zero is that between its ends. */
struct MeshSpring
{
	Vector From, To;
	double Stiffness = 0, Length = 0;
};

struct PointMass
{
	Vector Where;
	double Mass = 0;
};

/** As the library takes them: by the indices of vertices. */
struct Network
{
	std::vector<sinew::Spring> Springs;
	std::vector<double> Masses;
};

/** `Surface` has been scaled by `Scale`. A spring's length stretches as the line between its ends has. */
sinew::Result<Network> NetworkIn(sinew::MeshView Surface, Vector Scale, const std::vector<MeshSpring>& Springs, const std::vector<PointMass>& Masses);

} // namespace SinewCore
