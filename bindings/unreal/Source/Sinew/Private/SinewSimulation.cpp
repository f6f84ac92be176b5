#include "SinewSimulation.h"

#include "Engine/World.h"
#include "SinewBody.h"
#include "SinewGlue.h"
#include "SinewSettings.h"
#include "SinewSoftBodyComponent.h"

using namespace SinewGlue;

namespace
{

void WriteToLog(void*, SinewLogLevel Level, const char* Message)
{
	if (Level == SINEW_LOG_INFO)
	{
		UE_LOG(LogSinew, Log, TEXT("%s"), UTF8_TO_TCHAR(Message));
	}
	else
	{
		UE_LOG(LogSinew, Warning, TEXT("%s"), UTF8_TO_TCHAR(Message));
	}
}

} // namespace

TSharedPtr<FSinewSimulation> FSinewSimulation::Create(UWorld& InWorld, const UObject* Asker)
{
	const USinewSettings& Settings = *GetDefault<USinewSettings>();
	const TSharedPtr<FSinewSimulation> Out = MakeShared<FSinewSimulation>(InWorld);

	sinew::WorldDesc Desc;
	Desc.step = 1.0 / Settings.StepsPerSecond;
	Desc.max_steps = static_cast<uint32_t>(FMath::Max(Settings.MaxStepsPerFrame, 1));
	Desc.max_substeps = 1u << static_cast<uint32_t>(Settings.MaxSubsteps);
	Desc.step_budget = Settings.StepBudget / 1000;
	Desc.threads = JobCount();
	Desc.run_jobs = RunOnTaskGraph;
	Desc.log = WriteToLog;
	Desc.log_context = Out.Get();
	auto Created = SinewCore::Scene::Create(Desc, Complain);
	if (!Succeeded(Asker, TEXT("Start"), Created)) return nullptr;
	Out->Scene = std::move(*Created);
	Out->Mirrors = std::make_unique<FSinewMirrors>(InWorld, *Out->Scene, FMath::Max(Settings.MirrorMargin, 1.0));
	return Out;
}

FSinewSimulation::~FSinewSimulation()
{
	// The library may be unloaded next.
	for (const TFuture<void>& Each : Building) Each.Wait();
}

void FSinewSimulation::StartBackgroundWork()
{
	const auto IsDone = [](const TFuture<void>& Each) { return Each.IsReady(); };
	Building.erase(std::remove_if(Building.begin(), Building.end(), IsDone), Building.end());
	for (sinew::Work Work = Scene->TakeWork(); Work.raw(); Work = Scene->TakeWork())
	{
		Building.push_back(Async(EAsyncExecution::ThreadPool, [Owned = std::move(Work)]() mutable { Owned.run(); }));
	}
}

SinewCore::Scene& FSinewSimulation::GetScene()
{
	Scene->Places.Origin = Plain(FVector(World.OriginLocation));
	return *Scene;
}

void FSinewSimulation::Remove(SinewCore::Key Key)
{
	Bodies.erase(Key);
	Scene->Remove(Key);
}

USinewSoftBodyComponent* FSinewSimulation::SoftBodyOf(SinewCore::Key Key) const
{
	const auto Found = Bodies.find(Key);
	const TSharedPtr<FSinewBody> Body = Found != Bodies.end() ? Found->second.Pin() : TSharedPtr<FSinewBody>();
	return Body.IsValid() ? Body->GetComponent() : nullptr;
}

UPrimitiveComponent* FSinewSimulation::ComponentOf(SinewCore::Key Key) const
{
	UPrimitiveComponent* Soft = SoftBodyOf(Key);
	return Soft ? Soft : Mirrors->ComponentOf(Key);
}

void FSinewSimulation::Complain(void* Context, SinewCore::Key Culprit, const char* Message)
{
	FSinewSimulation& Self = *static_cast<FSinewSimulation*>(Context);
	if (Self.Culprits.Contains(Culprit)) return;
	Self.Culprits.Add(Culprit);
	Report(Self.ComponentOf(Culprit), TEXT("Step"), Message);
}

bool FSinewSimulation::Simulate(double Elapsed)
{
	if (const auto Set = GetScene().SetGravity({0, 0, World.GetGravityZ()}); !Set) Complain(this, 0, Set.error().message());
	Mirrors->Refresh(Elapsed);
	for (const auto& Each : Bodies)
	{
		if (const TSharedPtr<FSinewBody> Body = Each.second.Pin()) Body->Prepare(Elapsed + Scene->LastFrame().Step);
	}
	Mirrors->CoverSupports();
	if (!Succeeded(&World, TEXT("Step"), Scene->Advance(Elapsed))) return false;
	Mirrors->Push();
	StartBackgroundWork();
	return true;
}

void FSinewSimulation::Present()
{
	for (auto It = Bodies.begin(); It != Bodies.end();)
	{
		const SinewCore::Key Key = It->first;
		if (const TSharedPtr<FSinewBody> Body = It->second.Pin()) Body->Present();
		It = Bodies.upper_bound(Key);
	}

	for (const SinewCore::Tear& Tear : Scene->TakeTears())
	{
		if (USinewSoftBodyComponent* Soft = SoftBodyOf(Tear.Soft)) Soft->OnTorn.Broadcast(ToEngine(Tear.Point));
	}

	for (const SinewCore::Contact& Contact : Scene->TakeContacts())
	{
		USinewSoftBodyComponent* Soft = SoftBodyOf(Contact.Soft);
		if (!Soft) continue;
		UPrimitiveComponent* Other = ComponentOf(Contact.Other);
		if (Contact.bBegins) Soft->OnContactBegin.Broadcast(Other, ToEngine(Contact.Point), ToEngine(Contact.Normal), ToEngine(Contact.Impulse));
		else Soft->OnContactEnd.Broadcast(Other);
	}
}

FSinewStats FSinewSimulation::GetStats()
{
	FSinewStats Stats;
	Stats.SoftBodies = static_cast<int32>(Bodies.size());
	Stats.MirroredBodies = Mirrors->Num();
	Stats.Steps = static_cast<int32>(Scene->LastFrame().Steps);
	Stats.Substeps = static_cast<int32>(Scene->LastFrameSubsteps());
	Stats.Milliseconds = 1000 * Scene->LastFrameCost();
	Stats.MemoryBytes = static_cast<int64>(Scene->MemoryBytes());
	return Stats;
}
