// A body's strain, stress, energy and reactions, in Unreal's space.
#include "Core/Body.h"
#include "Core/Invalid.h"

#include <array>

namespace SinewCore
{

sinew::Result<std::vector<Cell>> Body::GetCells() const
{
	std::vector<Vec3> Nodes(Positions.size());
	if (const auto Read = World.get_positions(BodyId, Nodes); !Read) return Read.error();
	const auto Middles = MiddlesOf(Shape->Asset, Nodes);
	if (!Middles) return Middles.error();
	std::vector<std::array<double, 6>> Strains(Middles->size()), Stresses(Middles->size());
	if (const auto Read = World.get_strains(BodyId, Strains); !Read) return Read.error();
	if (const auto Read = World.get_stresses(BodyId, Stresses); !Read) return Read.error();

	std::vector<Cell> Out;
	for (size_t At = 0; At < Middles->size(); ++At)
	{
		Out.push_back({Places.PointOut((*Middles)[At]), TensorOut(Strains[At].data()), TensorOut(Stresses[At].data())});
	}
	return Out;
}

sinew::Result<Energies> Body::GetEnergy() const
{
	const auto Read = World.get_energy(BodyId);
	if (!Read) return Read.error();
	return Energies{EnergyOut(Read->elastic), EnergyOut(Read->kinetic)};
}

sinew::Result<Vector> Body::GetPinReaction(uint64_t Key) const
{
	const auto Found = Pins.find(Key);
	if (Found == Pins.end()) return Invalid("that pin does not hold the body");
	return ReactionOn(Found->second.Nodes);
}

sinew::Result<Vector> Body::ReactionOn(const std::vector<uint32_t>& Nodes) const
{
	std::vector<Vec3> Forces(Positions.size());
	if (const auto Read = World.get_reactions(BodyId, Forces); !Read) return Read.error();
	Vec3 Total = {};
	for (const uint32_t Node : Nodes) Total = Total + Forces[Node];
	return VectorOut(Total);
}

} // namespace SinewCore
