// An asset's reduced model, whose base is a box in the mesh's space.
#pragma once

#include "Core/Space.h"

#include <functional>
#include <optional>

namespace SinewCore
{

struct Solid;

struct Reduction
{
	int32_t Modes = 15;
	SinewReductionMethod Method = SINEW_REDUCTION_AUTO;
	/** In the unscaled mesh's space, in cm. With none, the body is free. */
	std::optional<Extents> Base = {};
	/** What does the work, and in how many jobs at once. */
	SinewRunJobs RunJobs = nullptr;
	uint32_t Jobs = 1;
};

/** Hears a share from 0 to 1, and returns false to cancel. */
using Progress = std::function<bool(double)>;

/** `Whole` was built at `Scale`. */
sinew::Result<sinew::Asset> Reduce(const Solid& Whole, Vector Scale, const Reduction& Wanted, const Progress& Listener);

} // namespace SinewCore
