// One soft body, in Unreal's space: its pins, the forces on it, and its vertices.
#pragma once

#include "Core/Clock.h"
#include "Core/Model.h"

#include <map>
#include <optional>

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

/** Sets the velocity of the nodes that are inside it, in the directions that are not free. */
struct GuideBox
{
	Transform Where;
	/** Half of each side before scaling, in cm. */
	Vector Extent;
	SinewFreedom Freedom = SINEW_FREEDOM_PLANE;
	/** Both are in world axes, and the velocity is in cm/s. */
	Vector Axis, Velocity;
};

/** Its stress is in Pa. */
struct Cell
{
	Vector Middle;
	Tensor Strain, Stress;
};

/** In kg cm^2/s^2. */
struct Energies
{
	double Elastic = 0, Kinetic = 0;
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
	SinewSolver Solver = SINEW_SOLVER_AUTO;
	SinewIntegrator Integrator = SINEW_INTEGRATOR_BDF2;
	bool bSettled = false;
	/** Zero leaves each to the solver. */
	int32_t Iterations = 0;
	double Tolerance = 0;
	double Drag = 1, Lift = 1;
	bool bHasGas = false;
	double Pressure = 0;
	int32_t MaxPieces = 64;
	int32_t MaxModes = SINEW_MAX_MODES;
};

sinew::Result<> CheckMaxModes(int32_t MaxModes);

/** A straight edge. */
struct Blade
{
	Vector Hilt, Tip;
};

/** The skins of all the pieces of a torn body, as one mesh. */
struct TornSkin
{
	RenderMesh Mesh;
	std::vector<Section> Sections;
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

	/** The body itself, and then all that has come off it. Forces, pins and readings are those of the first. */
	const std::vector<sinew::BodyId>& GetPieces() const { return Pieces; }
	void AddPiece(sinew::BodyId Piece) { Pieces.push_back(Piece); }
	/** Follows the new assets of its pieces. */
	sinew::Result<> Reshape();
	/** Empty unless it was reshaped since the last call. Triangles stay in their sections, and inner faces go in the last. */
	std::unique_ptr<TornSkin> TakeTornSkin(const std::vector<Section>& Whole);

	sinew::Result<> AddPin(const PinBox& Box);
	/** Before each frame. A place that is not finite is ignored. */
	void MovePin(uint64_t Key, const Transform& Where);
	sinew::Result<> RemovePin(uint64_t Key);
	bool HasPin(uint64_t Key) const { return Pins.count(Key) > 0; }

	bool HasBase() const { return Base.has_value(); }
	/** Before each frame: where the body would be if it were at rest. Without a base, or a finite place, it does nothing. */
	void MoveBase(const Transform& Where);
	/** Zero is the whole mesh. */
	sinew::Result<> SetMaxModes(int32_t MaxModes);
	int32_t GetModeCount() const { return static_cast<int32_t>(Info().modes); }

	/** From now on it follows these bones, which are its model's. It must not have moved since it started. */
	void TakeBones(const std::vector<RestBone>& Rest) { Bones.emplace(Rest, LatestPose, StartScale); }
	/** Null unless it follows bones. */
	Skeleton* GetBones() { return Bones ? &*Bones : nullptr; }
	sinew::Result<> ReleaseBones();

	/** Gives its key. It takes no node that a pin or another guide has. */
	sinew::Result<uint64_t> AddGuide(const GuideBox& Box);
	sinew::Result<> SetGuideVelocity(uint64_t Key, Vector Velocity);
	sinew::Result<> RemoveGuide(uint64_t Key);

	/** These two keep its shape and its speed. */
	sinew::Result<> SetSolver(SinewSolver Solver, SinewIntegrator Integrator);
	sinew::Result<> SetMaterial(const sinew::Material& Unscaled);
	sinew::Result<> SetActivation(double Activation) { return World.set_activation(BodyId, Activation); }

	/** In kg cm/s^2, for the length of the next frame. */
	sinew::Result<> AddForce(Vector Force);
	/** In kg cm/s. */
	sinew::Result<> AddImpulse(Vector Impulse);
	sinew::Result<> AddImpulseAt(Vector Impulse, Vector Point);
	sinew::Result<sinew::GrabId> Grab(const Spring& Hand);
	/** Moves the body, its base, its pins and its bones as if they were fixed to something that jumps from `From` to `To`. */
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
	bool HasConverged() const { return Info().converged != 0; }
	sinew::Result<std::vector<Cell>> GetCells() const;
	sinew::Result<Energies> GetEnergy() const;
	/** What each puts on the body, in kg cm/s^2. */
	sinew::Result<Vector> GetPinReaction(uint64_t Key) const;
	sinew::Result<Vector> GetGuideReaction(uint64_t Key) const;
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

	struct Guide
	{
		/** In rising order. */
		std::vector<uint32_t> Nodes;
		sinew::GuideDesc Desc;
	};

	struct SkinVertex
	{
		float Position[3], Normal[3], Tangent[4];
	};

	sinew::BodyInfo Info() const { return *World.get_info(BodyId); }
	/** Takes the free nodes in the box, which stand at `Positions`. */
	Pin Select(const PinBox& Box) const;
	sinew::Result<Vector> ReactionOn(const std::vector<uint32_t>& Nodes) const;
	sinew::Result<> Reconfigure(const sinew::Asset& NewAsset, sinew::BodyDesc NewSettings);

	sinew::World& World;
	const Space& Places;
	/** As it started, and as it is now. */
	std::shared_ptr<const Solid> Original, Shape;
	sinew::BodyId BodyId = {};
	std::vector<sinew::BodyId> Pieces;
	/** Where each piece's vertices end. */
	std::vector<size_t> PieceEnds;
	/** Until they are taken: the pieces' skins, and the triangle that each of theirs was part of. */
	std::unique_ptr<TornSkin> Torn;
	std::vector<uint32_t> TornSources;
	sinew::Filter Filter = {};
	/** The original's asset or a variant of it, and what the body runs with, but for its pins. */
	sinew::Asset Variant;
	sinew::BodyDesc Settings;
	Vector StartScale;
	std::optional<Mover> Base;
	std::map<uint64_t, Pin> Pins;
	std::map<uint64_t, Guide> Guides;
	std::optional<Skeleton> Bones;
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
