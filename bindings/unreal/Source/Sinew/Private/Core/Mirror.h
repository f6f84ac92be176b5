// Sinew's copy of one of the engine's bodies: colliders that the game moves, or a rigid that is pushed back.
#pragma once

#include "Core/Clock.h"
#include "Core/Shape.h"

#include <optional>

namespace SinewCore
{

/** Of a body that the engine simulates. */
struct MassProperties
{
	/** In kg. */
	double Mass = 1;
	/** The centre of mass and the principal axes, in the body. */
	Transform Principal = {};
	/** About those axes, in kg cm^2. */
	Vector Moments = {1, 1, 1};
	bool bFalls = true;
};

struct Motion
{
	/** The scale is not read. */
	Transform Where;
	/** Of the centre of mass, in cm/s. */
	Vector Velocity = {};
	/** In rad/s. */
	Vector Spin = {};
};

struct MirrorDesc
{
	Motion Start;
	std::vector<Shape> Shapes;
	std::optional<MassProperties> Dynamics;
	double Friction = 0.5;
	sinew::Filter Filter = {1, SINEW_ALL_LAYERS};
};

/** What the engine owes a body in this frame: kg cm/s at its centre of mass, and kg cm^2/s about that. */
struct Push
{
	Vector Linear, Angular;
};

class Mirror
{
public:
	Mirror(sinew::World& InWorld, const Space& InPlaces, const Motion& Start);
	Mirror(const Mirror&) = delete;
	Mirror& operator=(const Mirror&) = delete;
	~Mirror();

	/** A shape that is refused is left out, and its error is given. The other shapes stay. */
	sinew::Result<> Build(const MirrorDesc& Desc);

	/** Before each frame. A motion that is not finite is ignored. */
	void Follow(const Motion& Latest);
	sinew::Result<> SetFilter(sinew::Filter NewFilter);
	/** After each frame. */
	Push GetPush() const { return {VectorOut(Due.Linear), TorqueOut(Due.Angular)}; }

	/** Null unless the engine simulates the body. */
	sinew::RigidId Rigid() const { return RigidId; }
	bool Has(sinew::ColliderId Collider) const;

	/** Gives Sinew the state that the body will have `Lead` from now, where Sinew already is. */
	sinew::Result<> Predict(double Lead, double Step, Vec3 Gravity);
	sinew::Result<> BeforeStep(const Frame& Now, uint32_t Index, Vec3 Gravity);
	sinew::Result<> AfterStep();
	void EndFrame(const Frame& Now);

private:
	struct Part
	{
		sinew::ColliderId Id;
		Pose Local;
	};

	struct Impulse
	{
		Vec3 Linear = {}, Angular = {};
	};

	sinew::Result<> AddRigid(const MassProperties& Dynamics);

	sinew::World& World;
	const Space& Places;
	std::vector<Part> Parts;
	sinew::Filter Filter = {};
	Mover Path;

	sinew::RigidId RigidId = {};
	double Mass = 1, GravityScale = 0;
	Vec3 Centre = {};
	/** As the engine last gave it, and as Sinew has it. */
	sinew::RigidState Reported = {IdentityPose, {}, {}}, Solved = Reported;
	/** How the last step changed the velocity and the spin. */
	Vec3 VelocityGain = {}, SpinGain = {};
	/** From the last step, from all steps but not yet handed over, and for this frame. */
	Impulse Last, Owed, Due;
};

} // namespace SinewCore
