// A body's guides: rollers, rails and drives.
#include "Core/Body.h"
#include "Core/Invalid.h"

#include <algorithm>

namespace SinewCore
{
namespace
{

constexpr const char* NoSuchGuide = "that guide is not on this body, or was removed";

/** Shared by all bodies, so that one takes no key of another's. */
uint64_t LastGuideKey = 0;

} // namespace

sinew::Result<uint64_t> Body::AddGuide(const GuideBox& Box)
{
	if (!IsFinite(Places.PoseIn(Box.Where))) return Invalid("the guide's transform is not finite");
	if (const auto Read = World.get_positions(BodyId, Positions); !Read) return Read.error();
	Guide Added = {Select({0, Box.Where, Box.Extent}).Nodes, {}};
	for (const auto& Other : Guides)
	{
		const std::vector<uint32_t>& Taken = Other.second.Nodes;
		const auto IsTaken = [&](uint32_t Node) { return std::binary_search(Taken.begin(), Taken.end(), Node); };
		Added.Nodes.erase(std::remove_if(Added.Nodes.begin(), Added.Nodes.end(), IsTaken), Added.Nodes.end());
	}
	if (Added.Nodes.empty()) return Invalid("the guide's box holds no free node: move it onto the body, or make it larger than a cell");

	Added.Desc.freedom = Box.Freedom;
	Added.Desc.axis = AxesIn(Box.Axis);
	Added.Desc.velocity = VectorIn(Box.Velocity);
	if (const auto Taken = World.add_guides(BodyId, Added.Nodes, Added.Desc); !Taken) return Taken.error();
	Guides.emplace(++LastGuideKey, std::move(Added));
	return uint64_t{LastGuideKey};
}

sinew::Result<> Body::SetGuideVelocity(uint64_t Key, Vector Velocity)
{
	const auto Found = Guides.find(Key);
	if (Found == Guides.end()) return Invalid(NoSuchGuide);
	sinew::GuideDesc Desc = Found->second.Desc;
	Desc.velocity = VectorIn(Velocity);
	return World.add_guides(BodyId, Found->second.Nodes, Desc);
}

sinew::Result<> Body::RemoveGuide(uint64_t Key)
{
	const auto Found = Guides.find(Key);
	if (Found == Guides.end()) return Invalid(NoSuchGuide);
	if (const auto Removed = World.remove_guides(BodyId, Found->second.Nodes); !Removed) return Removed;
	Guides.erase(Found);
	return {};
}

sinew::Result<Vector> Body::GetGuideReaction(uint64_t Key) const
{
	const auto Found = Guides.find(Key);
	if (Found == Guides.end()) return Invalid(NoSuchGuide);
	return ReactionOn(Found->second.Nodes);
}

} // namespace SinewCore
