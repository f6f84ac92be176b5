#include "Core/Scene.h"

#include "Core/Invalid.h"

namespace SinewCore
{
namespace
{

template <class Value> Value* Find(std::map<Key, Value>& Values, Key Name)
{
	const auto Found = Values.find(Name);
	return Found == Values.end() ? nullptr : &Found->second;
}

} // namespace

sinew::Result<std::unique_ptr<Scene>> Scene::Create(const sinew::WorldDesc& Desc, Complaint InListener)
{
	auto Created = sinew::World::create(Desc);
	if (!Created) return Created.error();
	return std::make_unique<Scene>(std::move(*Created), Desc, InListener);
}

Scene::Scene(sinew::World InWorld, const sinew::WorldDesc& Desc, Complaint InListener)
	: World(std::move(InWorld)), Time(Desc.step, Desc.max_steps), Gravity(Desc.gravity), Listener(InListener),
	  ListenerContext(Desc.log_context)
{
}

sinew::Result<> Scene::SetGravity(Vector NewGravity)
{
	if (IsSame(VectorIn(NewGravity), Gravity)) return {};
	const auto Set = World.set_gravity(VectorIn(NewGravity));
	if (Set) Gravity = VectorIn(NewGravity);
	return Set;
}

sinew::Result<> Scene::Advance(double Elapsed)
{
	if (!std::isfinite(Elapsed) || Elapsed < 0) return Invalid("the frame's length is negative or not finite");
	const Frame& Now = Time.Advance(Elapsed);
	Cost = 0;
	Substeps = 0;
	for (uint32_t Index = 0; Index < Now.Steps; ++Index)
	{
		if (const auto Stepped = Step(Now, Index); !Stepped) return Stepped;
	}
	for (auto& Each : Bodies) Each.second.EndFrame(Now);
	for (auto& Each : Mirrors) Each.second.EndFrame(Now);
	if (const auto Shown = World.interpolate(Now.Fraction()); !Shown) return Shown;
	return GatherEvents();
}

sinew::Result<> Scene::Step(const Frame& Now, uint32_t Index)
{
	for (auto& Each : Bodies) Review(Each.first, Each.second.BeforeStep(Now, Index));
	for (auto& Each : Mirrors) Review(Each.first, Each.second.BeforeStep(Now, Index, Gravity));
	if (const auto Stepped = World.step(); !Stepped) return Stepped;
	const sinew::Timings Spent = *World.get_timings();
	Cost += Spent.total;
	Substeps += Spent.substeps;
	for (auto& Each : Bodies) Review(Each.first, Each.second.AfterStep());
	for (auto& Each : Mirrors) Review(Each.first, Each.second.AfterStep());
	return {};
}

void Scene::Review(Key Name, const sinew::Result<>& Outcome) const
{
	if (!Outcome && Listener) Listener(ListenerContext, Name, Outcome.error().message());
}

sinew::Result<Key> Scene::AddBody(Model& Source, const BodyDesc& Desc)
{
	const auto Shape = Source.AtScale(Desc.Where.Scale);
	if (!Shape) return Shape.error();
	const Key Name = ++LastKey;
	Body& Added = Bodies.try_emplace(Name, World, Places, *Shape).first->second;
	if (const auto Started = Added.Start(Desc); !Started)
	{
		Bodies.erase(Name);
		return Started.error();
	}
	BodyKeys[Added.Id().bits] = Name;
	return Name;
}

Key Scene::AddMirror(const MirrorDesc& Desc, sinew::Result<>& OutBuilt)
{
	const Key Name = ++LastKey;
	OutBuilt = Mirrors.try_emplace(Name, World, Places, Desc.Start).first->second.Build(Desc);
	return Name;
}

void Scene::Remove(Key Name)
{
	if (const Body* Soft = FindBody(Name))
	{
		for (const sinew::BodyId Piece : Soft->GetPieces()) BodyKeys.erase(Piece.bits);
	}
	Bodies.erase(Name);
	Mirrors.erase(Name);
	const auto Joins = [&](const Link& Each) { return Each.Soft == Name || Each.Other == Name; };
	Links.erase(std::remove_if(Links.begin(), Links.end(), Joins), Links.end());
}

Body* Scene::FindBody(Key Name) { return Find(Bodies, Name); }

Mirror* Scene::FindMirror(Key Name) { return Find(Mirrors, Name); }

template <class Cutter> sinew::Result<bool> Scene::Cut(Key Soft, Cutter CutPiece)
{
	const Body* Own = FindBody(Soft);
	if (!Own) return Invalid("the soft body is not simulating");
	bool bOpened = false;
	sinew::Result<> Outcome;
	for (const sinew::BodyId Piece : Own->GetPieces())
	{
		const sinew::Result<bool> Opened = CutPiece(Piece);
		if (!Opened) Outcome = Opened.error();
		bOpened |= Opened && *Opened;
	}
	if (const auto Gathered = GatherEvents(); !Gathered) return Gathered.error();
	if (!Outcome) return Outcome.error();
	return bool{bOpened};
}

sinew::Result<bool> Scene::CutAlongPlane(Key Soft, Vector Point, Vector Normal)
{
	return Cut(Soft, [&](sinew::BodyId Piece) { return World.cut_along_plane(Piece, Places.PointIn(Point), AxesIn(Normal)); });
}

sinew::Result<bool> Scene::CutWithBlade(Key Soft, const Blade& From, const Blade& To)
{
	const auto BladeIn = [&](const Blade& Edge) { return sinew::Blade{Places.PointIn(Edge.Hilt), Places.PointIn(Edge.Tip)}; };
	return Cut(Soft, [&](sinew::BodyId Piece) { return World.cut_with_blade(Piece, BladeIn(From), BladeIn(To)); });
}

sinew::Result<sinew::AttachmentId> Scene::Attach(Key Soft, Key Other, const Spring& Joint, bool bCollide)
{
	const Body* Own = FindBody(Soft);
	if (!Own) return Invalid("the soft body is not simulating");

	sinew::AttachmentDesc Desc;
	Desc.collide = bCollide;
	Desc.point = Places.PointIn(Joint.Point);
	Desc.radius = Joint.Radius / CmPerMetre;
	Desc.max_force = Joint.MaxForceIn();
	if (Joint.Stiffness != 0) Desc.stiffness = Joint.Stiffness;
	if (const Body* OtherBody = FindBody(Other))
	{
		Desc.other_body = OtherBody->Id();
	}
	else if (Mirror* Rigid = FindMirror(Other); Rigid && Rigid->Rigid().bits)
	{
		if (const auto Set = Rigid->Predict(Time.Now().Lead, Time.Now().Step, Gravity); !Set) return Set.error();
		Desc.rigid = Rigid->Rigid();
	}
	else
	{
		return Invalid("the other component does not simulate: turn on its Simulate Physics, or hold the body with a pin");
	}

	auto Added = World.add_attachment(Own->Id(), Desc);
	if (Added) Links.push_back({*Added, Soft, Other});
	return Added;
}

sinew::Result<> Scene::Detach(sinew::AttachmentId Attachment)
{
	const auto Matches = [&](const Link& Each) { return Each.Id == Attachment; };
	Links.erase(std::remove_if(Links.begin(), Links.end(), Matches), Links.end());
	return World.remove(Attachment);
}

bool Scene::IsAttached(Key Name) const
{
	return std::any_of(Links.begin(), Links.end(), [&](const Link& Each) { return Each.Other == Name; });
}

sinew::Result<Hit> Scene::Trace(Vector Start, Vector End) const
{
	const Vec3 From = Places.PointIn(Start), Along = Places.PointIn(End) - From;
	if (IsSame(Along, Vec3{})) return Hit{};
	return HitOut(World.cast_ray(From, Along, Length(Along)));
}

sinew::Result<Hit> Scene::FindClosest(Vector Point, double MaxDistance) const
{
	return HitOut(World.find_closest_point(Places.PointIn(Point), MaxDistance / CmPerMetre));
}

sinew::Result<Hit> Scene::HitOut(const sinew::Result<sinew::Hit>& Found) const
{
	if (!Found) return Found.error();
	if (!Found->body.bits) return Hit{};
	return Hit{KeyOf(Found->body), Places.PointOut(Found->point), AxesOut(Found->normal), Found->distance * CmPerMetre};
}

sinew::Result<std::vector<Key>> Scene::Overlap(Vector Centre, double Radius) const
{
	std::vector<sinew::BodyId> Ids(BodyKeys.size());
	const auto Found = World.find_overlaps(sinew::shapes::sphere(Radius / CmPerMetre), Places.PoseIn({Centre}), Ids);
	if (!Found) return Found.error();
	std::set<Key> Names;
	for (uint32_t At = 0; At < Found->count; ++At) Names.insert(KeyOf(Ids[At]));
	return std::vector<Key>(Names.begin(), Names.end());
}

Key Scene::KeyOf(sinew::BodyId Id) const
{
	const auto Found = BodyKeys.find(Id.bits);
	return Found == BodyKeys.end() ? 0 : Found->second;
}

Key Scene::KeyOf(sinew::ColliderId Id) const
{
	const auto Found = std::find_if(Mirrors.begin(), Mirrors.end(), [&](const auto& Each) { return Each.second.Has(Id); });
	return Found == Mirrors.end() ? 0 : Found->first;
}

sinew::Result<> Scene::GatherEvents()
{
	sinew::Event Events[32];
	for (;;)
	{
		const auto Polled = World.poll_events(Events);
		if (!Polled) return Polled.error();
		for (uint32_t At = 0; At < Polled->count; ++At) Note(Events[At]);
		if (Polled->count == Polled->total) break;
	}
	for (const Key Name : std::exchange(Misshapen, {})) Review(Name, FindBody(Name)->Reshape());
	return {};
}

void Scene::NoteTear(const sinew::Event& Event)
{
	const bool bSplit = Event.kind == SINEW_EVENT_SPLIT;
	const Key Name = KeyOf(bSplit ? Event.other_body : Event.body);
	Body* Soft = FindBody(Name);
	if (!Soft) return;
	Misshapen.insert(Name);
	if (!bSplit) return Tears.push_back({Name, Places.PointOut(Event.point)});
	Soft->AddPiece(Event.body);
	BodyKeys[Event.body.bits] = Name;
}

void Scene::Note(const sinew::Event& Event)
{
	// An event of a rigid or a joint has no soft body to report to.
	if (Event.body.bits == 0) return;
	if (Event.kind == SINEW_EVENT_TORN || Event.kind == SINEW_EVENT_SPLIT) return NoteTear(Event);
	const bool bBegins = Event.kind == SINEW_EVENT_CONTACT_BEGIN, bBothSoft = Event.other_body.bits != 0;
	const auto Pair = std::make_tuple(Event.body.bits, Event.other_body.bits, Event.collider.bits);
	std::pair<Key, Key> Names;
	if (bBegins)
	{
		Names = Touches[Pair] = {KeyOf(Event.body), bBothSoft ? KeyOf(Event.other_body) : KeyOf(Event.collider)};
		if (++TouchCounts[Names] > 1) return;
	}
	else
	{
		const auto Found = Touches.find(Pair);
		if (Event.kind != SINEW_EVENT_CONTACT_END || Found == Touches.end()) return;
		Names = Found->second;
		Touches.erase(Found);
		if (--TouchCounts[Names] > 0) return;
		TouchCounts.erase(Names);
	}

	const Vector Point = Places.PointOut(Event.point);
	Contacts.push_back({bBegins, Names.first, Names.second, Point, AxesOut(Event.normal), VectorOut(Event.impulse)});
	if (bBothSoft && Names.first != Names.second)
	{
		Contacts.push_back({bBegins, Names.second, Names.first, Point, AxesOut(-Event.normal), VectorOut(-Event.impulse)});
	}
}

} // namespace SinewCore
