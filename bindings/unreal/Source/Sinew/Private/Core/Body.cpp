#include "Core/Body.h"

#include "Core/Invalid.h"

#include <cstddef>

namespace SinewCore
{
namespace
{

/** How many nodes share an impulse at a point: the corners of one cell. */
constexpr size_t StruckNodes = 8;

/** After this many steps asleep, both ends of the last step are at rest. */
constexpr uint32_t StepsToRest = 2;

Vec3 Widen(const float* Parts) { return {Parts[0], Parts[1], Parts[2]}; }

} // namespace

sinew::Result<> CheckMaxModes(int32_t MaxModes)
{
	if (MaxModes >= 0 && MaxModes <= SINEW_MAX_MODES) return {};
	return Invalid("Max Modes is " + std::to_string(MaxModes) + ", but must be from 0, for the whole mesh, to " + std::to_string(SINEW_MAX_MODES));
}

Body::Body(sinew::World& InWorld, const Space& InPlaces, std::shared_ptr<const Solid> InShape)
	: World(InWorld), Places(InPlaces), Original(InShape), Shape(std::move(InShape)), PieceEnds{Shape->VertexCount},
	  Positions(Shape->Nodes), Skin(Shape->VertexCount), Vertices(Shape->VertexCount)
{
}

Body::~Body()
{
	// This fails only in a world that has failed, and that has been reported.
	for (const sinew::BodyId Piece : Pieces) (void)World.remove(Piece);
}

sinew::Result<> Body::Start(const BodyDesc& Source)
{
	if (const auto Checked = CheckMaxModes(Source.MaxModes); !Checked) return Checked;
	sinew::BodyDesc Desc;
	Desc.pose = EarlierPose = LatestPose = Places.PoseIn(Source.Where);
	Desc.damping = Source.Damping;
	Desc.friction = Source.Friction;
	Desc.filter = Filter = Source.Filter;
	Desc.self_collision = Source.bSelfCollision;
	Desc.sleep = Source.bCanSleep;
	Desc.solver = Source.Solver;
	Desc.integrator = Source.Integrator;
	Desc.iterations = static_cast<uint32_t>(Source.Iterations);
	Desc.tolerance = Source.Tolerance;
	Desc.drag = Source.Drag;
	Desc.lift = Source.Lift;
	Desc.has_gas = Source.bHasGas;
	Desc.pressure = Source.Pressure;
	Desc.max_pieces = static_cast<uint32_t>(Source.MaxPieces);
	Desc.modes = static_cast<uint32_t>(Source.MaxModes);
	Settings = Desc;
	Variant = Shape->Asset;
	StartScale = Source.Where.Scale;
	Desc.settled = Source.bSettled;

	for (Vec3& Position : Positions) Position = Desc.pose * Position;
	std::vector<uint32_t> Held;
	for (const PinBox& Box : Source.Pins)
	{
		Pin Selected = Select(Box);
		if (Selected.Nodes.empty()) continue;
		Held.insert(Held.end(), Selected.Nodes.begin(), Selected.Nodes.end());
		Pins.emplace(Box.Key, std::move(Selected));
	}
	// The pins that a body is made with move with its base, so with a base these take hold afterwards.
	if (Shape->Base.empty()) Desc.set_pins(Held);
	else Base.emplace(Desc.pose);

	const auto Added = World.add_body(Shape->Asset, Desc);
	if (!Added) return Added.error();
	BodyId = *Added;
	Pieces = {BodyId};
	if (const auto Pinned = Base && !Held.empty() ? World.add_pins(BodyId, Held) : sinew::Result<>(); !Pinned) return Pinned;
	return Draw(Source.Where).error();
}

Body::Pin Body::Select(const PinBox& Box) const
{
	std::vector<bool> Taken(Positions.size());
	for (const uint32_t Node : Shape->Base) Taken[Node] = true;
	for (const auto& Other : Pins)
	{
		for (const uint32_t Node : Other.second.Nodes) Taken[Node] = true;
	}

	const Vec3 Half = Multiply(VectorIn(Box.Extent), AxesIn(Box.Where.Scale));
	Pin Out = {Mover(Places.PoseIn(Box.Where)), {}, {}};
	for (uint32_t Node = 0; Node < Positions.size(); ++Node)
	{
		const Vec3 Offset = Unplace(Out.Path.Where(), Positions[Node]);
		if (!IsWithin(Offset, Half) || Taken[Node] || Shape->Shares[Node] == 0) continue;
		Out.Nodes.push_back(Node);
		Out.Offsets.push_back(Offset);
	}
	return Out;
}

sinew::Result<> Body::AddPin(const PinBox& Box)
{
	if (HasPin(Box.Key)) return Invalid("that pin holds the body already");
	if (const auto Read = World.get_positions(BodyId, Positions); !Read) return Read;
	Pin Selected = Select(Box);
	if (Selected.Nodes.empty()) return Invalid("the pin's box holds no free node: move it onto the body, or make it larger than a cell");
	if (const auto Added = World.add_pins(BodyId, Selected.Nodes); !Added) return Added;
	Pins.emplace(Box.Key, std::move(Selected));
	return {};
}

void Body::MovePin(uint64_t Key, const Transform& Where)
{
	const auto Found = Pins.find(Key);
	const Pose Goal = Places.PoseIn(Where);
	if (Found != Pins.end() && IsFinite(Goal)) Found->second.Path.Follow(Goal);
}

sinew::Result<> Body::RemovePin(uint64_t Key)
{
	const auto Found = Pins.find(Key);
	if (Found == Pins.end()) return Invalid("that pin does not hold the body");
	if (const auto Removed = World.remove_pins(BodyId, Found->second.Nodes); !Removed) return Removed;
	Pins.erase(Found);
	return {};
}

void Body::MoveBase(const Transform& Where)
{
	const Pose Goal = Places.PoseIn(Where);
	if (Base && IsFinite(Goal)) Base->Follow(Goal);
}

sinew::Result<> Body::SetMaxModes(int32_t MaxModes)
{
	if (const auto Checked = CheckMaxModes(MaxModes); !Checked) return Checked;
	if (const auto Set = World.set_modes(BodyId, static_cast<uint32_t>(MaxModes)); !Set) return Set;
	Settings.modes = static_cast<uint32_t>(MaxModes);
	return {};
}

sinew::Result<> Body::ReleaseBones()
{
	Bones.reset();
	return World.release_bones(BodyId);
}

sinew::Result<> Body::SetSolver(SinewSolver Solver, SinewIntegrator Integrator)
{
	sinew::BodyDesc Desc = Settings;
	Desc.solver = Solver;
	Desc.integrator = Integrator;
	return Reconfigure(Variant, Desc);
}

sinew::Result<> Body::SetMaterial(const sinew::Material& Unscaled)
{
	const sinew::Material Material[] = {ScaledBy(Unscaled, StartScale)};
	const auto Made = Original->Asset.create_variant(Material);
	if (!Made) return Made.error();
	return Reconfigure(*Made, Settings);
}

sinew::Result<> Body::Reconfigure(const sinew::Asset& NewAsset, sinew::BodyDesc NewSettings)
{
	NewSettings.filter = Filter;
	for (const sinew::BodyId Piece : Pieces)
	{
		if (const auto Changed = World.reconfigure(Piece, NewAsset, NewSettings); !Changed) return Changed;
	}
	Variant = NewAsset;
	Settings = NewSettings;
	return {};
}

sinew::Result<> Body::AddForce(Vector Force)
{
	const Vec3 Sum = FrameForce + VectorIn(Force);
	// Leaves room to make up for the frames that take no step.
	if (!IsFinite(Sum) || Length(Sum) >= SINEW_MAX_FORCE / 1000) return Invalid("the force is not finite, or is past 1e17 kg cm/s^2");
	FrameForce = Sum;
	return {};
}

sinew::Result<> Body::AddImpulse(Vector Impulse)
{
	return World.apply_impulse(BodyId, VectorIn(Impulse));
}

sinew::Result<> Body::AddImpulseAt(Vector Impulse, Vector Point)
{
	const Vec3 Target = Places.PointIn(Point);
	if (!IsFinite(Target)) return Invalid("the impulse's location is not finite");
	if (const auto Read = World.get_positions(BodyId, Positions); !Read) return Read;

	std::vector<uint32_t> Nodes;
	for (uint32_t Node = 0; Node < Positions.size(); ++Node)
	{
		if (Shape->Shares[Node] > 0) Nodes.push_back(Node);
	}
	const auto Nearest = Nodes.begin() + static_cast<std::ptrdiff_t>(std::min(StruckNodes, Nodes.size()));
	std::partial_sort(Nodes.begin(), Nearest, Nodes.end(),
		[&](uint32_t A, uint32_t B) { return Length(Positions[A] - Target) < Length(Positions[B] - Target); });
	Nodes.erase(Nearest, Nodes.end());

	// Shared by mass, or the corner of a nearly empty cell would be flung away.
	double Total = 0;
	for (const uint32_t Node : Nodes) Total += Shape->Shares[Node];
	std::vector<Vec3> Impulses;
	for (const uint32_t Node : Nodes) Impulses.push_back(VectorIn(Impulse) * (Shape->Shares[Node] / Total));
	return World.apply_node_impulses(BodyId, Nodes, Impulses);
}

sinew::Result<sinew::GrabId> Body::Grab(const Spring& Hand)
{
	sinew::GrabDesc Desc;
	Desc.point = Places.PointIn(Hand.Point);
	Desc.radius = Hand.Radius / CmPerMetre;
	Desc.stiffness = Hand.Stiffness;
	Desc.max_force = Hand.MaxForceIn();
	return World.add_grab(BodyId, Desc);
}

sinew::Result<> Body::Teleport(const Pose& From, const Pose& To)
{
	const Pose Goal = Carry(Info().pose, From, To);
	if (const auto Moved = World.teleport(BodyId, Goal); !Moved) return Moved;
	EarlierPose = Carry(EarlierPose, From, To);
	LatestPose = Goal;
	if (Base) Base->Teleport(From, To);
	for (auto& Each : Pins) Each.second.Path.Teleport(From, To);
	for (auto& Each : Guides) Each.second.Desc.axis = To.rotation * (Inverse(From.rotation) * Each.second.Desc.axis);
	if (Bones) Bones->Teleport(From, To);
	StepsAsleep = 0;
	return {};
}

sinew::Result<> Body::SetFilter(sinew::Filter NewFilter)
{
	if (NewFilter.layers == Filter.layers && NewFilter.mask == Filter.mask) return {};
	Filter = NewFilter;
	for (const sinew::BodyId Piece : Pieces)
	{
		if (const auto Set = World.set_filter(Piece, Filter); !Set) return Set;
	}
	return {};
}

Extents Body::GetReach(double Seconds) const
{
	const Vec3 Travel = Info().velocity * Seconds;
	const Vec3 Back = {std::min(Travel.x, 0.0), std::min(Travel.y, 0.0), std::min(Travel.z, 0.0)};
	return {Places.PointOut(Bounds.min + Back), Places.PointOut(Bounds.max + (Travel - Back))};
}

sinew::Result<bool> Body::Draw(const Transform& Component)
{
	const Pose Own = Places.PoseIn(Component);
	const Vec3 Scale = AxesIn(Component.Scale);
	const bool bAtRest = StepsAsleep >= StepsToRest;
	if (bAtRest && bDrawnAtRest && IsSame(Own, DrawnPose) && IsSame(Scale, DrawnScale)) return false;

	// From the component, so that floats are exact however far it is from the world's origin.
	sinew::SkinLayout Layout;
	Layout.stride = sizeof(SkinVertex);
	Layout.normal = offsetof(SkinVertex, Normal);
	Layout.tangent = offsetof(SkinVertex, Tangent);
	Layout.origin = Own.position;
	for (size_t At = 0, First = 0; At < Pieces.size(); First = PieceEnds[At++])
	{
		sinew::Bounds Part = {};
		sinew::Span<SkinVertex> Room(Skin.data() + First, PieceEnds[At] - First);
		if (const auto Written = World.write_skin(Pieces[At], Layout, Room, &Part); !Written) return Written.error();
		Bounds = At == 0 ? Part : Union(Bounds, Part);
	}
	// A component that is scaled to nothing shows nothing, and has no space to draw in.
	if (Scale.x * Scale.y * Scale.z == 0) return false;
	DrawnPose = Own;
	DrawnScale = Scale;
	bDrawnAtRest = bAtRest;

	// Unreal's vertex factory turns and mirrors normals and tangents, but does not stretch them.
	const Quat Back = Inverse(Own.rotation);
	const Vec3 Shrink = Divide({CmPerMetre, CmPerMetre, CmPerMetre}, Scale);
	const Vec3 Signs = {std::copysign(1.0, Scale.x), std::copysign(1.0, Scale.y), std::copysign(1.0, Scale.z)};
	for (size_t At = 0; At < Skin.size(); ++At)
	{
		Vertices[At] = {AxesOut(Multiply(Back * Widen(Skin[At].Position), Shrink)),
			AxesOut(Multiply(Back * Widen(Skin[At].Normal), Signs)), AxesOut(Multiply(Back * Widen(Skin[At].Tangent), Signs))};
	}
	return true;
}

sinew::Result<> Body::BeforeStep(const Frame& Now, uint32_t Index)
{
	// The steps give all that frames have asked for, and take this frame's force to last until they end. If it does
	// not, the next steps take that back. So a steady force is steady, and any force gives its exact impulse.
	const Vec3 Impulse = Owed + FrameForce * (Now.Elapsed + Now.Lead);
	if (!IsSame(Impulse, Vec3{}))
	{
		if (const auto Applied = World.apply_force(BodyId, Impulse * (1 / (Now.Steps * Now.Step))); !Applied) return Applied;
	}

	if (Base && Base->Aim(Now, Index))
	{
		if (const auto Moved = World.move_base(BodyId, Base->Goal()); !Moved) return Moved;
	}
	for (auto& Each : Pins)
	{
		Pin& Held = Each.second;
		if (!Held.Path.Aim(Now, Index)) continue;
		for (size_t At = 0; At < Held.Nodes.size(); ++At) Positions[At] = Held.Path.Goal() * Held.Offsets[At];
		if (const auto Moved = World.move_pins(BodyId, Held.Nodes, {Positions.data(), Held.Nodes.size()}); !Moved) return Moved;
	}
	return Bones ? World.set_bones(BodyId, Bones->Aim(Now, Index)) : sinew::Result<>();
}

sinew::Result<> Body::AfterStep()
{
	const auto Read = World.get_info(BodyId);
	if (!Read) return Read.error();
	EarlierPose = std::exchange(LatestPose, Read->pose);
	const auto Sleeps = [&](sinew::BodyId Piece) { return World.get_info(Piece)->asleep != 0; };
	StepsAsleep = Read->asleep && std::all_of(Pieces.begin() + 1, Pieces.end(), Sleeps) ? std::min(StepsAsleep + 1, StepsToRest) : 0;
	return {};
}

void Body::EndFrame(const Frame& Now)
{
	Owed = Now.Steps > 0 ? FrameForce * -Now.Lead : Owed + FrameForce * Now.Elapsed;
	FrameForce = {};
	Fraction = Now.Fraction();
}

} // namespace SinewCore
