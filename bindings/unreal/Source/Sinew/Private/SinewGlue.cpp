#include "SinewGlue.h"

#include "Async/ParallelFor.h"
#include "Async/TaskGraphInterfaces.h"
#include "Components/PrimitiveComponent.h"
#include "SinewSettings.h"
#include "SinewSolverTypes.h"

DEFINE_LOG_CATEGORY(LogSinew);

// These have the library's order, so a cast converts them.
static_assert(static_cast<int>(ESinewSolver::Static) == SINEW_SOLVER_STATIC);
static_assert(static_cast<int>(ESinewIntegrator::Newmark) == SINEW_INTEGRATOR_NEWMARK);
static_assert(static_cast<int>(ESinewModel::Spline) == SINEW_MODEL_SPLINE);
static_assert(static_cast<int>(ESinewFreedom::Nowhere) == SINEW_FREEDOM_NONE);
static_assert(static_cast<int>(ESinewForm::Springs) == static_cast<int>(SinewCore::Form::Springs));
static_assert(static_cast<int>(ESinewReductionMethod::Cubature) == SINEW_REDUCTION_CUBATURE);
static_assert(1 << static_cast<int>(ESinewSubsteps::Sixteen) == SINEW_MAX_SUBSTEPS);

void SinewGlue::Report(const UObject* Culprit, const TCHAR* Call, const char* Cause)
{
	UE_LOG(LogSinew, Error, TEXT("%s: %s: %s"), *GetPathNameSafe(Culprit), Call, UTF8_TO_TCHAR(Cause));
}

bool SinewGlue::Succeeded(const UObject* Culprit, const TCHAR* Call, const sinew::Result<>& Outcome)
{
	if (!Outcome) Report(Culprit, Call, Outcome.error().message());
	return static_cast<bool>(Outcome);
}

void SinewGlue::RunOnTaskGraph(void*, uint32_t Count, SinewJob Job, void* Data)
{
	ParallelFor(static_cast<int32>(Count), [Job, Data](int32 Index) { Job(Data, static_cast<uint32_t>(Index)); }, EParallelForFlags::Unbalanced);
}

uint32_t SinewGlue::JobCount()
{
	const int32 MaxJobs = GetDefault<USinewSettings>()->MaxJobs;
	const int32 Jobs = MaxJobs > 0 ? MaxJobs : FTaskGraphInterface::Get().GetNumWorkerThreads() + 1;
	return static_cast<uint32_t>(FMath::Min(Jobs, SINEW_MAX_THREADS));
}

SinewCore::Formulation SinewGlue::FormulationOf(const FSinewElements& Elements, const FSinewReduction& Reduction, const TArray<FTransform>& BindPoses, const TArray<int32>& BoneParents)
{
	SinewCore::Formulation Out = {Elements.bGaussPoints, Elements.bNodalVolume, Elements.Hourglass, {}, static_cast<SinewCore::Form>(Elements.Form)};
	for (const FVector& Point : Elements.FibrePath) Out.FibrePath.push_back(Plain(Point));
	for (const FSinewSpring& Each : Elements.Springs) Out.Springs.push_back({Plain(Each.From), Plain(Each.To), Each.Stiffness, Each.Length});
	for (const FSinewPointMass& Each : Elements.Masses) Out.Masses.push_back({Plain(Each.Location), Each.Mass});
	Out.MaxDistance = Elements.MaxDistance;
	for (int32 Bone = 0; Bone < BindPoses.Num(); ++Bone) Out.Bones.push_back({Plain(BindPoses[Bone]), BoneParents[Bone]});
	if (!Reduction.bEnabled) return Out;

	Out.Reduced = SinewCore::Reduction{Reduction.Modes, static_cast<SinewReductionMethod>(Reduction.Method), {}, RunOnTaskGraph, JobCount()};
	if (Reduction.bHasBase) Out.Reduced->Base = SinewCore::Extents{Plain(Reduction.BaseCenter - Reduction.BaseExtent), Plain(Reduction.BaseCenter + Reduction.BaseExtent)};
	return Out;
}

sinew::Filter SinewGlue::FilterOf(const UPrimitiveComponent& Component)
{
	constexpr uint32 Layers = 32;
	if (!CollisionEnabledHasPhysics(Component.GetCollisionEnabled())) return {0, 0};
	sinew::Filter Filter = {1u << (static_cast<uint32>(Component.GetCollisionObjectType()) % Layers), 0};
	for (uint32 Channel = 0; Channel < Layers; ++Channel)
	{
		if (Component.GetCollisionResponseToChannel(static_cast<ECollisionChannel>(Channel)) == ECR_Block) Filter.mask |= 1u << Channel;
	}
	return Filter;
}
