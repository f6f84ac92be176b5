#include "plugin/Support.h"

#include "Async/TaskGraphInterfaces.h"
#include "Interfaces/IPluginManager.h"
#include "Modules/ModuleManager.h"
#include "PhysicalMaterials/PhysicalMaterial.h"
#include "Physics/Experimental/PhysScene_Chaos.h"
#include "SinewSettings.h"
#include "StaticMeshResources.h"
#include "UObject/UnrealType.h"

#include <filesystem>

using StandIn::Log;

namespace
{

void DropRoutineLines()
{
	std::erase_if(Log, [](const auto& Line) { return Line.Level == StandIn::Verbosity::Log; });
}

} // namespace

void StartPlugin(const std::string& Library)
{
	// The loader knows a library by its path, so each has its own folder.
	const std::filesystem::path Folder = BUILD "/plugins/Sin\u00e9w %s " + std::filesystem::path(Library).stem().string();
	const std::filesystem::path Link = Folder / SINEW_LIBRARY;
	std::filesystem::create_directories(Link.parent_path());
	std::filesystem::remove(Link);
	if (!Library.empty()) std::filesystem::create_symlink(std::filesystem::absolute(Library), Link);
	IPlugin::TestBaseDir = Folder.u16string().c_str();
	StandIn::StartModule();
}

void Runner::BeforeEach()
{
	StartPlugin(Library);
	FTaskGraphInterface::Get().TestWorkers = 0;
	GetMutableDefault<USinewSettings>()->StepsPerSecond = 60;
	GetMutableDefault<USinewSettings>()->MaxSubsteps = ESinewSubsteps::One;
	GetMutableDefault<USinewSettings>()->StepBudget = 0;
}

void Runner::AfterEach()
{
	for (UObject* Object : StandIn::Objects)
	{
		if (Object && !Object->IsA<USinewSettings>()) Object->MarkAsGarbage();
	}
	StandIn::CollectGarbage();
	DropRoutineLines();
	for (const auto& Line : Log) Expect(false, "it logged: " + Line.Text, __FILE__, __LINE__);
	Log.clear();
}

void ExpectLogged(std::initializer_list<const char*> Words, const char* File, int Line)
{
	DropRoutineLines();
	const std::string Text = Log.empty() ? "" : Log.front().Text;
	for (const char* Each : Words) Runner::Expect(Text.find(Each) != std::string::npos, "\"" + Text + "\" lacks \"" + Each + "\"", File, Line);
	if (!Log.empty()) Log.erase(Log.begin());
}

UStaticMesh* NewStaticMesh(const SinewCore::RenderMesh& Source)
{
	FStaticMeshLODResources Lod;
	for (const SinewCore::Vertex& Each : Source.Vertices)
	{
		FStaticMeshVertexBuffer& Attributes = Lod.VertexBuffers.StaticMeshVertexBuffer;
		Lod.VertexBuffers.PositionVertexBuffer.TestPositions.Add({float(Each.Position.X), float(Each.Position.Y), float(Each.Position.Z)});
		Attributes.TestNormals.Add({float(Each.Normal.X), float(Each.Normal.Y), float(Each.Normal.Z), Each.bFlipBitangent ? -1.0f : 1.0f});
		Attributes.TestTangents.Add({float(Each.Tangent.X), float(Each.Tangent.Y), float(Each.Tangent.Z), 1});
		Attributes.TestUVs.Add({float(Each.UV[0]), float(Each.UV[1])});
	}
	Lod.IndexBuffer.TestIndices = TArray<uint32>(Source.Indices.data(), int32(Source.Indices.size()));
	Lod.Sections = {{0, 0, uint32(Source.Indices.size() / 3)}};

	UStaticMesh* Mesh = NewObject<UStaticMesh>();
	Mesh->TestName = "/Game/SM_Test";
	Mesh->TestRenderData = std::make_shared<FStaticMeshRenderData>();
	Mesh->TestRenderData->LODResources.Add(Lod);
	return Mesh;
}

void Edited(UObject* Object)
{
	FPropertyChangedEvent Event = {EPropertyChangeType::ValueSet};
	Object->PostEditChangeProperty(Event);
}

USinewSoftBodyAsset* NewBoxAsset(SinewCore::Vector Size, int32 Resolution, double Young, uint32 Cuts)
{
	auto* Asset = NewObject<USinewSoftBodyAsset>();
	Asset->TestName = "/Game/SB_Test";
	Asset->SourceMesh = NewStaticMesh(BoxMesh(Size, Cuts));
	Asset->Resolution = Resolution;
	Asset->YoungsModulus = Young;
	Asset->PoissonsRatio = 0.3;
	Edited(Asset);
	return Asset;
}

UBodySetup* NewBoxSetup(FVector Size)
{
	FKBoxElem Box;
	Box.X = float(Size.X), Box.Y = float(Size.Y), Box.Z = float(Size.Z);
	UBodySetup* Setup = NewObject<UBodySetup>();
	Setup->AggGeom.BoxElems.Add(Box);
	return Setup;
}

FBox DrawnBox(const USinewSoftBodyComponent* Soft)
{
	FBox Out;
	for (const StandIn::MeshSection& Section : Soft->TestSections)
	{
		for (const FVector& Position : Section.Positions) Out += Soft->GetComponentTransform().TransformPosition(Position);
	}
	return Out;
}

FLevel::FLevel(EWorldType::Type Type) : World(NewObject<UWorld>())
{
	World->TestPhysics = std::make_shared<FPhysScene_Chaos>();
	auto* Subsystem = NewObject<USinewSubsystem>();
	Subsystem->TestWorld = World;
	if (Subsystem->TestSupports(Type)) World->TestSubsystem = Sinew = Subsystem;
}

USinewSoftBodyComponent* FLevel::Place(USinewSoftBodyAsset* Asset, const FTransform& Where)
{
	auto* Actor = NewObject<ASinewSoftBodyActor>();
	Actor->TestWorld = World;
	Actor->SoftBody->TestName = "Map:Actor.SoftBody";
	Actor->SoftBody->Asset = Asset;
	return Add(Actor->SoftBody.Get(), Where);
}

USinewSoftBodyComponent* FLevel::Spawn(USinewSoftBodyAsset* Asset, FVector Location)
{
	USinewSoftBodyComponent* Soft = Place(Asset, FTransform(Location));
	Soft->BeginPlay();
	return Soft;
}

USinewPinComponent* FLevel::AddPin(USceneComponent* Parent, FVector Location, FVector Extent)
{
	USinewPinComponent* Pin = Add(NewObject<USinewPinComponent>(), FTransform(Location));
	Pin->TestName = "Map:Actor.Pin";
	Pin->TestParent = Parent;
	Pin->TestOwner = Parent ? Parent->GetOwner() : nullptr;
	Pin->SetBoxExtent(Extent);
	return Pin;
}

UPrimitiveComponent* FLevel::AddBox(FVector Size, FVector Location)
{
	auto* Box = NewObject<UPrimitiveComponent>();
	Box->TestName = "Map:Box";
	Box->BodyInstance.TestSetup = NewBoxSetup(Size);
	Box->BodyInstance.TestMaterial = NewObject<UPhysicalMaterial>();
	return Add(Box, FTransform(Location));
}

UPrimitiveComponent* FLevel::AddCrate(float Mass, FVector Location)
{
	UPrimitiveComponent* Crate = AddBox({20, 20, 20}, Location);
	Crate->TestType = ECC_PhysicsBody;
	Crate->BodyInstance.bSimulatePhysics = true;
	Crate->BodyInstance.TestMass = Mass;
	Crate->BodyInstance.TestMoments = FVector(1, 1, 1) * (Mass * 400 / 6);
	return Crate;
}

void FLevel::Run(double Seconds, float Frame)
{
	for (long Left = std::lround(Seconds / Frame); Left > 0; --Left)
	{
		World->TestTick(Frame);
		StandIn::CollectGarbage();
	}
}

void FLevel::End()
{
	if (World->TestSubsystem) std::exchange(World->TestSubsystem, nullptr)->Deinitialize();
	EXPECT(!World->TestPhysics->OnPhysScenePreTick.IsBound());
}
