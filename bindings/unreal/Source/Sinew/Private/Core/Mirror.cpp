#include "Core/Mirror.h"

namespace SinewCore
{
namespace
{

/** A body that the game moves faster than this, in m/s, was put there, and sweeps nothing on the way. */
constexpr double TeleportSpeed = 100;

} // namespace

Mirror::Mirror(sinew::World& InWorld, const Space& InPlaces, const Motion& Start)
	: World(InWorld), Places(InPlaces), Path(InPlaces.PoseIn(Start.Where))
{
	Reported = Solved = {Path.Where(), VectorIn(Start.Velocity), SpinIn(Start.Spin)};
}

Mirror::~Mirror()
{
	// These fail only in a world that has failed, and that has been reported.
	for (const Part& Each : Parts) (void)World.remove(Each.Id);
	if (RigidId.bits) (void)World.remove(RigidId);
}

sinew::Result<> Mirror::Build(const MirrorDesc& Desc)
{
	if (Desc.Dynamics)
	{
		if (const auto Added = AddRigid(*Desc.Dynamics); !Added) return Added;
	}

	sinew::ColliderDesc Collider;
	Collider.friction = Desc.Friction;
	Collider.filter = Filter = Desc.Filter;
	Collider.rigid = RigidId;
	sinew::Result<> Outcome;
	for (const Shape& Each : Desc.Shapes)
	{
		const Pose Local = LocalPoseIn(Each.Local);
		Collider.pose = RigidId.bits ? Local : Path.Where() * Local;
		const auto Added = AddCollider(World, Each, Collider);
		if (Added) Parts.push_back({*Added, Local});
		else Outcome = Added.error();
	}
	return Outcome;
}

sinew::Result<> Mirror::AddRigid(const MassProperties& Dynamics)
{
	const Pose Principal = LocalPoseIn(Dynamics.Principal);
	const Vec3 Moments = AxesIn(Dynamics.Moments) * (1 / (CmPerMetre * CmPerMetre));
	const Quat Back = Inverse(Principal.rotation);
	const Vec3 Rows[3] = {Back * Vec3{1, 0, 0}, Back * Vec3{0, 1, 0}, Back * Vec3{0, 0, 1}};

	sinew::RigidDesc Desc;
	Desc.state = Reported;
	Desc.mass = Mass = Dynamics.Mass;
	Desc.centre_of_mass = Centre = Principal.position;
	Desc.gravity_scale = GravityScale = Dynamics.bFalls ? 1 : 0;
	for (int Row = 0; Row < 3; ++Row)
	{
		for (int Column = 0; Column < 3; ++Column) Desc.inertia[Row][Column] = Dot(Multiply(Rows[Row], Rows[Column]), Moments);
	}
	const auto Added = World.add_rigid(Desc);
	RigidId = *Added;
	return Added.error();
}

void Mirror::Follow(const Motion& Latest)
{
	const sinew::RigidState State = {Places.PoseIn(Latest.Where), VectorIn(Latest.Velocity), SpinIn(Latest.Spin)};
	if (!IsFinite(State.pose) || !IsFinite(State.velocity) || !IsFinite(State.spin)) return;
	Reported = State;
	Path.Follow(State.pose);
}

sinew::Result<> Mirror::SetFilter(sinew::Filter NewFilter)
{
	if (NewFilter.layers == Filter.layers && NewFilter.mask == Filter.mask) return {};
	Filter = NewFilter;
	for (const Part& Each : Parts)
	{
		if (const auto Set = World.set_filter(Each.Id, Filter); !Set) return Set;
	}
	return {};
}

bool Mirror::Has(sinew::ColliderId Collider) const
{
	return std::any_of(Parts.begin(), Parts.end(), [&](const Part& Each) { return Each.Id == Collider; });
}

sinew::Result<> Mirror::Predict(double Lead, double Step, Vec3 Gravity)
{
	// The body has yet to get the rest of the last step's change. But a change greater than gravity and the soft bodies
	// explain is a blow from another of the engine's bodies, which the engine may have dealt already.
	constexpr double Rounding = 1e-3;
	const Vec3 Explained = Last.Linear * (1 / Mass) + Gravity * (GravityScale * Step);
	const bool bWasStruck = Length(VelocityGain) > Length(Explained) + Rounding;
	Solved.velocity = Reported.velocity + (bWasStruck ? Explained : VelocityGain) * (Lead / Step);
	Solved.spin = Reported.spin + SpinGain * (bWasStruck ? 0 : Lead / Step);

	Solved.pose.rotation = Exp(Solved.spin * Lead) * Reported.pose.rotation;
	const Vec3 Swing = Reported.pose.rotation * Centre - Solved.pose.rotation * Centre;
	Solved.pose.position = Reported.pose.position + Solved.velocity * Lead + Swing;
	return World.set_state(RigidId, Solved);
}

sinew::Result<> Mirror::BeforeStep(const Frame& Now, uint32_t Index, Vec3 Gravity)
{
	if (RigidId.bits) return Index == 0 ? Predict(Now.LeadBefore, Now.Step, Gravity) : sinew::Result<>();

	const bool bJumps = Path.Speed(Now) > TeleportSpeed;
	if (bJumps) Path = Mover(Path.Where());
	else if (!Path.Aim(Now, Index)) return {};
	for (const Part& Each : Parts)
	{
		const Pose Goal = Path.Goal() * Each.Local;
		if (const auto Moved = bJumps ? World.teleport(Each.Id, Goal) : World.move(Each.Id, Goal); !Moved) return Moved;
	}
	return {};
}

sinew::Result<> Mirror::AfterStep()
{
	if (!RigidId.bits) return {};
	const auto Info = World.get_info(RigidId);
	if (!Info) return Info.error();
	VelocityGain = Info->state.velocity - Solved.velocity;
	SpinGain = Info->state.spin - Solved.spin;
	Solved = Info->state;
	Last = {Info->linear_impulse, Info->angular_impulse};
	Owed = {Owed.Linear + Last.Linear, Owed.Angular + Last.Angular};
	return {};
}

void Mirror::EndFrame(const Frame& Now)
{
	// A step's impulse is spread over the frames that it overlaps, so a body at rest feels a steady force.
	const double Ahead = Now.Lead / Now.Step;
	const Impulse Kept = {Last.Linear * Ahead, Last.Angular * Ahead};
	Due = {Owed.Linear - Kept.Linear, Owed.Angular - Kept.Angular};
	Owed = Kept;
}

} // namespace SinewCore
