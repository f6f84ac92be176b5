#include "Core/Reduction.h"

#include "Core/Invalid.h"
#include "Core/Model.h"

#include <algorithm>

namespace SinewCore
{
namespace
{

std::vector<uint32_t> NodesIn(const Extents& Box, const Solid& Whole, Vector Scale)
{
	const Vec3 Min = VectorIn(Box.Min), Max = VectorIn(Box.Max);
	const Vec3 Middle = Multiply(Min + Max, AxesIn(Scale)) * 0.5, Half = Multiply(Max - Min, AxesIn(Scale)) * 0.5;
	std::vector<uint32_t> Out;
	for (uint32_t Node = 0; Node < Whole.Nodes.size(); ++Node)
	{
		if (Whole.Shares[Node] > 0 && IsWithin(Whole.Nodes[Node] - Middle, Half)) Out.push_back(Node);
	}
	return Out;
}

} // namespace

sinew::Result<sinew::Asset> Reduce(const Solid& Whole, Vector Scale, const Reduction& Wanted, const Progress& Listener)
{
	std::vector<uint32_t> Base;
	if (Wanted.Base) Base = NodesIn(*Wanted.Base, Whole, Scale);
	if (Wanted.Base && Base.empty()) return Invalid("the box of its base holds no node: move it onto the mesh, or make it larger than a cell");

	sinew::ReductionDesc Desc;
	Desc.modes = static_cast<uint32_t>(std::max(Wanted.Modes, 0));
	Desc.method = Wanted.Method;
	Desc.set_pins(Base);
	Desc.run_jobs = Wanted.RunJobs;
	Desc.threads = Wanted.Jobs;
	if (Listener) Desc.set_progress(Listener);
	return Whole.Asset.create_reduced(Desc);
}

} // namespace SinewCore
