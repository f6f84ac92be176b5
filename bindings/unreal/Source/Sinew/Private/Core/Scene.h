// A Sinew world beside one of Unreal's: its soft bodies, its mirrors of the engine's bodies, and the frame.
#pragma once

#include "Core/Body.h"
#include "Core/Mirror.h"

#include <set>

namespace SinewCore
{

/** Names a soft body or a mirror. Zero is none, and no key is given twice. */
using Key = uint64_t;

/** Two things began or ceased to touch, however many shapes they have. Two soft bodies get one each. */
struct Contact
{
	bool bBegins = false;
	Key Soft = 0, Other = 0;
	/** The normal points into the soft body. The impulse is on it, in kg cm/s. */
	Vector Point, Normal, Impulse;
};

struct Tear
{
	Key Soft = 0;
	Vector Point;
};

struct Hit
{
	/** Zero if nothing was found. */
	Key Soft = 0;
	Vector Point, Normal;
	double Distance = 0;
};

/** Hears of a body or a mirror that refused its input for a step. The others go on. */
using Complaint = void (*)(void* Context, Key Culprit, const char* Message);

class Scene
{
public:
	static sinew::Result<std::unique_ptr<Scene>> Create(const sinew::WorldDesc& Desc, Complaint Listener = nullptr);
	Scene(sinew::World InWorld, const sinew::WorldDesc& Desc, Complaint InListener);

	Space Places;

	/** In cm/s^2. */
	sinew::Result<> SetGravity(Vector NewGravity);
	/** In cm/s and kg/m^3. */
	sinew::Result<> SetWind(Vector Velocity, double Density) { return World.set_wind(VectorIn(Velocity), Density); }
	/** Lets one of the engine's frames pass, before the engine moves its own bodies. */
	sinew::Result<> Advance(double Elapsed);
	/** Takes those that frames have found. */
	std::vector<Contact> TakeContacts() { return std::exchange(Contacts, {}); }
	std::vector<Tear> TakeTears() { return std::exchange(Tears, {}); }
	/** Slow work for a body that has torn, for a worker to run. It is empty if there is none. */
	sinew::Work TakeWork() { return std::move(*World.take_background_work()); }

	sinew::Result<Key> AddBody(Model& Source, const BodyDesc& Desc);
	/** Always gives a mirror, with as much as could be built. */
	Key AddMirror(const MirrorDesc& Desc, sinew::Result<>& OutBuilt);
	/** Ignores a key that names nothing. */
	void Remove(Key Name);
	Body* FindBody(Key Name);
	Mirror* FindMirror(Key Name);

	/** Each cuts all the pieces of a body, and says whether any was opened. */
	sinew::Result<bool> CutAlongPlane(Key Soft, Vector Point, Vector Normal);
	sinew::Result<bool> CutWithBlade(Key Soft, const Blade& From, const Blade& To);

	/** To another soft body, or to the mirror of a simulated one. A stiffness of zero is a rigid joint. */
	sinew::Result<sinew::AttachmentId> Attach(Key Soft, Key Other, const Spring& Joint, bool bCollide);
	sinew::Result<> Detach(sinew::AttachmentId Attachment);
	bool IsAttached(Key Name) const;
	sinew::Result<> MoveGrab(sinew::GrabId Grab, Vector Target) { return World.move(Grab, Places.PointIn(Target)); }
	sinew::Result<> Release(sinew::GrabId Grab) { return World.remove(Grab); }

	sinew::Result<Hit> Trace(Vector Start, Vector End) const;
	sinew::Result<Hit> FindClosest(Vector Point, double MaxDistance) const;
	sinew::Result<std::vector<Key>> Overlap(Vector Centre, double Radius) const;

	const Frame& LastFrame() const { return Time.Now(); }
	/** The wall time of the last frame's steps, in s. */
	double LastFrameCost() const { return Cost; }
	/** How many parts those steps were cut into, in all. */
	uint32_t LastFrameSubsteps() const { return Substeps; }
	uint64_t MemoryBytes() const { return World.get_memory()->total; }

private:
	struct Link
	{
		sinew::AttachmentId Id;
		Key Soft, Other;
	};

	sinew::Result<> Step(const Frame& Now, uint32_t Index);
	void Review(Key Name, const sinew::Result<>& Outcome) const;
	template <class Cutter> sinew::Result<bool> Cut(Key Soft, Cutter CutPiece);
	sinew::Result<> GatherEvents();
	void NoteTear(const sinew::Event& Event);
	void Note(const sinew::Event& Event);
	Key KeyOf(sinew::BodyId Id) const;
	Key KeyOf(sinew::ColliderId Id) const;
	sinew::Result<Hit> HitOut(const sinew::Result<sinew::Hit>& Found) const;

	sinew::World World;
	Clock Time;
	Vec3 Gravity;
	Complaint Listener;
	void* ListenerContext;
	double Cost = 0;
	uint32_t Substeps = 0;

	Key LastKey = 0;
	std::map<Key, Body> Bodies;
	std::map<Key, Mirror> Mirrors;
	std::map<uint64_t, Key> BodyKeys;
	std::vector<Link> Links;

	/** For each body, other body and collider that touch, the two keys, which may since have been removed. */
	std::map<std::tuple<uint64_t, uint64_t, uint64_t>, std::pair<Key, Key>> Touches;
	std::map<std::pair<Key, Key>, int> TouchCounts;
	std::vector<Contact> Contacts;
	std::vector<Tear> Tears;
	/** Those that have yet to follow their tears. */
	std::set<Key> Misshapen;
};

} // namespace SinewCore
