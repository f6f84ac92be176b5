// Fixed steps under frames of any length.
//
// Sinew runs ahead of the engine by less than one step. So it knows the forces on the engine's rigid bodies before
// the engine moves them, and both are drawn at the same instant.
#pragma once

#include "Core/Algebra.h"

#include <algorithm>

namespace SinewCore
{

/** What one of the engine's frames asks of Sinew. Times are in s. */
struct Frame
{
	double Step = 0;
	uint32_t Steps = 0;
	/** The frame's length, less any time that was dropped. */
	double Elapsed = 0;
	/** How far Sinew is ahead at the frame's start, and at its end. */
	double LeadBefore = 0, Lead = 0;
	/** From the end of the last frame that took a step to the end of this one. */
	double Interval = 0;

	/** How long after the frame a step ends. It is negative for all but the last. */
	double EndOf(uint32_t Index) const { return Lead - (Steps - 1 - Index) * Step; }
	/** How far through the last step the frame ends. */
	double Fraction() const { return 1 - Lead / Step; }
};

class Clock
{
public:
	Clock(double Step, uint32_t InMaxSteps) : MaxSteps(InMaxSteps) { Last.Step = Step; }

	/** `Elapsed` is finite and not negative. */
	const Frame& Advance(double Elapsed)
	{
		// A float's 1/60 is a little longer than a double's, and must still be one step.
		constexpr double Slack = 1e-6;
		const double Idle = Last.Steps > 0 ? 0 : Last.Interval;
		Last.LeadBefore = Last.Lead;
		Last.Elapsed = std::min(Elapsed, Last.LeadBefore + MaxSteps * Last.Step);
		Last.Steps = static_cast<uint32_t>(std::max(0.0, std::ceil((Last.Elapsed - Last.LeadBefore) / Last.Step - Slack)));
		Last.Lead = std::clamp(Last.LeadBefore + Last.Steps * Last.Step - Last.Elapsed, 0.0, Last.Step);
		Last.Interval = Idle + Last.Elapsed;
		return Last;
	}

	const Frame& Now() const { return Last; }

private:
	uint32_t MaxSteps;
	Frame Last;
};

/** Something that the game moves once a frame, and where it is at the end of each step. */
class Mover
{
public:
	explicit Mover(const Pose& Start) : Earlier(Start), Latest(Start), Reached(Start) {}

	void Follow(const Pose& Where) { Latest = Where; }
	const Pose& Where() const { return Latest; }
	const Pose& Goal() const { return Reached; }
	double Speed(const Frame& Now) const { return Length(Latest.position - Earlier.position) / Now.Interval; }

	/** Sets the goal for a step, and says whether it has changed. */
	bool Aim(const Frame& Now, uint32_t Index)
	{
		// A jump within a very short frame is no speed to carry on with.
		constexpr double MostAhead = 8;
		const Pose Next = Blend(Earlier, Latest, 1 + std::min(Now.EndOf(Index) / Now.Interval, MostAhead));
		const bool bMoves = !IsSame(Next, Reached);
		Reached = Next;
		if (Index + 1 == Now.Steps) Earlier = Latest;
		return bMoves;
	}

	void Teleport(const Pose& From, const Pose& To)
	{
		for (Pose* Each : {&Earlier, &Latest, &Reached}) *Each = Carry(*Each, From, To);
	}

private:
	Pose Earlier, Latest, Reached;
};

} // namespace SinewCore
