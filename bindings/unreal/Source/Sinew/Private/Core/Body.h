// One soft body, in Unreal's space: its pins, the forces on it, and its vertices.
#pragma once

#include "Core/Clock.h"
#include "Core/Model.h"

#include <map>

namespace SinewCore
{

/** Holds the nodes that are inside it. */
struct PinBox
{
	/** The caller's name for the pin. */
	uint64_t Key = 0;
	Transform Where;
	/** Half of each side before scaling, in cm. */
	Vector Extent;
};

struct BodyDesc
{
	Transform Where;
	/** Those that hold no node are left out: see HasPin. */
	std::vector<PinBox> Pins;
	sinew::Damping Damping = {0, 0};
	double Friction = 0.5;
	sinew::Filter Filter = {1, SINEW_ALL_LAYERS};
	bool bSelfCollision = false;
	bool bCanSleep = true;
};

/** A spring, with its stiffness in kg/s^2 and its most force in kg cm/s^2. A most force of zero is no limit. */
struct Spring
{
	Vector Point;
	double Radius = 0;
	double Stiffness = 0;
	double MaxForce = 0;

	double MaxForceIn() const { return MaxForce == 0 ? HUGE_VAL : MaxForce / CmPerMetre; }
};

/** A vertex in the space of the component that draws it. */
struct DrawnVertex
{
	Vector Position, Normal, Tangent;
};

class Body
{
public:
	Body(sinew::World& InWorld, const Space& InPlaces, std::shared_ptr<const Solid> InShape);
	Body(const Body&) = delete;
	Body& operator=(const Body&) = delete;
	~Body();

	sinew::Result<> Start(const BodyDesc& Desc);
	sinew::BodyId Id() const { return BodyId; }

	sinew::Result<> AddPin(const PinBox& Box);
	/** Before each frame. A place that is not finite is ignored. */
	void MovePin(uint64_t Key, const Transform& Where);
	sinew::Result<> RemovePin(uint64_t Key);
	bool HasPin(uint64_t Key) const { return Pins.count(Key) > 0; }

	/** In kg cm/s^2, for the length of the next frame. */
	sinew::Result<> AddForce(Vector Force);
	/** In kg cm/s. */
	sinew::Result<> AddImpulse(Vector Impulse);
	sinew::Result<> AddImpulseAt(Vector Impulse, Vector Point);
	sinew::Result<sinew::GrabId> Grab(const Spring& Hand);
	/** Moves the body and its pins as if they were fixed to something that jumps from `From` to `To`. */
	sinew::Result<> Teleport(const Pose& From, const Pose& To);
	sinew::Result<> SetFilter(sinew::Filter NewFilter);
	sinew::Result<> Wake() { return World.wake(BodyId); }

	/** The rigid part of its motion, at the instant that is drawn. */
	Transform GetPlacement() const { return Places.PoseOut(Blend(EarlierPose, LatestPose, Fraction)); }
	Vector GetCentreOfMass() const { return Places.PointOut(Info().centre_of_mass); }
	Vector GetVelocity() const { return VectorOut(Info().velocity); }
	Vector GetContactForce() const { return VectorOut(Info().contact_force); }
	double GetMass() const { return Info().mass; }
	bool IsAsleep() const { return Info().asleep != 0; }
	/** The box around the skin as it was last drawn, with all that it can reach in `Seconds`. */
	Extents GetReach(double Seconds) const;

	/** Brings Drawn up to date for a component with this transform, and says whether it has changed. */
	sinew::Result<bool> Draw(const Transform& Component);
	const std::vector<DrawnVertex>& Drawn() const { return Vertices; }

	sinew::Result<> BeforeStep(const Frame& Now, uint32_t Index);
	sinew::Result<> AfterStep();
	void EndFrame(const Frame& Now);

private:
	struct Pin
	{
		Mover Path;
		std::vector<uint32_t> Nodes;
		/** In the pin's own coordinates. */
		std::vector<Vec3> Offsets;
	};

	struct SkinVertex
	{
		float Position[3], Normal[3], Tangent[4];
	};

	sinew::BodyInfo Info() const { return *World.get_info(BodyId); }
	/** Takes the free nodes in the box, which stand at `Positions`. */
	Pin Select(const PinBox& Box) const;

	sinew::World& World;
	const Space& Places;
	std::shared_ptr<const Solid> Shape;
	sinew::BodyId BodyId = {};
	sinew::Filter Filter = {};
	std::map<uint64_t, Pin> Pins;
	/** Room for each node's position. */
	std::vector<Vec3> Positions;

	/** This frame's force, and the impulse of earlier ones that steps have not yet given. */
	Vec3 FrameForce = {}, Owed = {};

	Pose EarlierPose = IdentityPose, LatestPose = IdentityPose;
	double Fraction = 1;
	uint32_t StepsAsleep = 0;

	std::vector<SkinVertex> Skin;
	std::vector<DrawnVertex> Vertices;
	sinew::Bounds Bounds = {};
	Pose DrawnPose = IdentityPose;
	Vec3 DrawnScale = {};
	bool bDrawnAtRest = false;
};

} // namespace SinewCore
