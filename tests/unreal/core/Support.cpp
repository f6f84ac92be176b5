#include "core/Support.h"

#include "Core/Library.h"

#include <dlfcn.h>

void Runner::BeforeEach()
{
	void* Handle = dlopen(Library, RTLD_LAZY);
	BindLibrary(Library, Handle ? SymbolFinder([=](const char* Name) { return dlsym(Handle, Name); }) : nullptr).or_abort();
}

void Runner::AfterEach() {}

std::shared_ptr<Model> BoxModel(Vector Size, int32_t Voxels, double Young, uint32_t Cuts)
{
	const RenderMesh Surface = BoxMesh(Size, Cuts);
	Recipe Source;
	Source.Surface = &Surface;
	Source.Voxels = Voxels;
	Source.Material.young = Young;
	const CookedModel Cooked = Cook(Source).or_abort();
	return Model::Load(Cooked.Bytes, Cooked.Voxels).or_abort();
}

Stage::Stage(double Gravity)
{
	World = Scene::Create({}, [](void*, Key, const char* Message) { Runner::Expect(false, Message, __FILE__, __LINE__); }).or_abort();
	World->SetGravity({0, 0, -Gravity}).or_abort();
}

Body& Stage::Add(Model& Source, const BodyDesc& Desc)
{
	LastKey = World->AddBody(Source, Desc).or_abort();
	return *World->FindBody(LastKey);
}

Mirror& Stage::Add(const MirrorDesc& Desc)
{
	sinew::Result<> Built;
	LastKey = World->AddMirror(Desc, Built);
	Built.or_abort();
	return *World->FindMirror(LastKey);
}

Mirror& Stage::AddFloor()
{
	MirrorDesc Floor;
	Floor.Start.Where.Location = {0, 0, -50};
	Floor.Shapes = {{Box{{2000, 2000, 100}}}};
	return Add(Floor);
}

void Stage::Run(double Seconds, const std::vector<double>& Frames, const std::function<void(double)>& Before, const std::function<void(double)>& After)
{
	const double End = Time + Seconds - 1e-6;
	for (size_t Index = 0; Time < End; ++Index)
	{
		const double Elapsed = Frames[Index % Frames.size()];
		Time += Elapsed;
		if (Before) Before(Elapsed);
		World->Advance(Elapsed).or_abort();
		if (After) After(Elapsed);
	}
}

Extents DrawnBox(Body& Soft, Vector Origin)
{
	(void)Soft.Draw({Origin}).or_abort();
	Extents Out = {Soft.Drawn()[0].Position, Soft.Drawn()[0].Position};
	for (const DrawnVertex& Each : Soft.Drawn())
	{
		const Vector At = Each.Position;
		Out.Min = {std::min(Out.Min.X, At.X), std::min(Out.Min.Y, At.Y), std::min(Out.Min.Z, At.Z)};
		Out.Max = {std::max(Out.Max.X, At.X), std::max(Out.Max.Y, At.Y), std::max(Out.Max.Z, At.Z)};
	}
	return Out;
}
