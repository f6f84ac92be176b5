// The component's nodes for solvers, modes, substances, guides and readings.
#include "SinewBody.h"
#include "SinewGlue.h"
#include "SinewLoadedModel.h"
#include "SinewSoftBodyAsset.h"
#include "SinewSoftBodyComponent.h"

using namespace SinewGlue;

namespace
{

FSinewTensor EngineTensor(const SinewCore::Tensor& Tensor)
{
	FSinewTensor Out;
	Out.Normal = ToEngine(Tensor.Normal);
	Out.Shear = ToEngine(Tensor.Shear);
	return Out;
}

} // namespace

bool USinewSoftBodyComponent::SetSolver(ESinewSolver NewSolver, ESinewIntegrator NewIntegrator)
{
	if (FSinewBody* Body = FindBody())
	{
		const auto Set = Body->GetBody().SetSolver(static_cast<SinewSolver>(NewSolver), static_cast<SinewIntegrator>(NewIntegrator));
		if (!Succeeded(this, TEXT("Set Solver"), Set)) return false;
	}
	Solver = NewSolver;
	Integrator = NewIntegrator;
	return true;
}

bool USinewSoftBodyComponent::HasBodyConverged() const
{
	return FindBody() && FindBody()->GetBody().HasConverged();
}

bool USinewSoftBodyComponent::SetMaxModes(int32 NewMaxModes)
{
	FSinewBody* Body = FindBody();
	const auto Set = Body ? Body->GetBody().SetMaxModes(NewMaxModes) : SinewCore::CheckMaxModes(NewMaxModes);
	if (!Succeeded(this, TEXT("Set Max Modes"), Set)) return false;
	MaxModes = NewMaxModes;
	return true;
}

int32 USinewSoftBodyComponent::GetModeCount() const
{
	return FindBody() ? FindBody()->GetBody().GetModeCount() : 0;
}

bool USinewSoftBodyComponent::SetSubstanceFrom(USinewSoftBodyAsset* Source)
{
	const TCHAR* Call = TEXT("Set Substance From");
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	if (!IsValid(Source))
	{
		Report(this, Call, "the source is None, or was destroyed");
		return false;
	}
	const TSharedPtr<FSinewLoadedModel> Loaded = FSinewLoadedModel::Of(*Source);
	return Loaded.IsValid() && Succeeded(this, Call, Body->GetBody().SetMaterial(Loaded->Model->GetMaterial()));
}

bool USinewSoftBodyComponent::SetFibreActivation(double Activation)
{
	const TCHAR* Call = TEXT("Set Fibre Activation");
	FSinewBody* Body = RequireBody(Call);
	return Body && Succeeded(this, Call, Body->GetBody().SetActivation(Activation));
}

bool USinewSoftBodyComponent::ReadCells(TArray<FSinewCell>& OutCells)
{
	const TCHAR* Call = TEXT("Read Cells");
	OutCells.Reset();
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Read = Body->GetBody().GetCells();
	for (const SinewCore::Cell& Each : *Read)
	{
		FSinewCell Cell;
		Cell.Location = ToEngine(Each.Middle);
		Cell.Strain = EngineTensor(Each.Strain);
		Cell.Stress = EngineTensor(Each.Stress);
		OutCells.Add(Cell);
	}
	return Succeeded(this, Call, Read);
}

bool USinewSoftBodyComponent::ReadEnergy(double& OutElastic, double& OutKinetic)
{
	const TCHAR* Call = TEXT("Read Energy");
	OutElastic = OutKinetic = 0;
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Read = Body->GetBody().GetEnergy();
	OutElastic = Read->Elastic;
	OutKinetic = Read->Kinetic;
	return Succeeded(this, Call, Read);
}

bool USinewSoftBodyComponent::ReadPinReaction(USinewPinComponent* Pin, FVector& OutForce)
{
	const TCHAR* Call = TEXT("Read Pin Reaction");
	OutForce = FVector::ZeroVector;
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Read = Body->GetPinReaction(Pin);
	OutForce = ToEngine(*Read);
	return Succeeded(this, Call, Read);
}

bool USinewSoftBodyComponent::ReadGuideReaction(FSinewGuide Guide, FVector& OutForce)
{
	const TCHAR* Call = TEXT("Read Guide Reaction");
	OutForce = FVector::ZeroVector;
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Read = Body->GetBody().GetGuideReaction(Guide.Id);
	OutForce = ToEngine(*Read);
	return Succeeded(this, Call, Read);
}

bool USinewSoftBodyComponent::AddGuide(FTransform Box, FVector Extent, ESinewFreedom Freedom, FVector Axis, FVector Velocity, FSinewGuide& OutGuide)
{
	const TCHAR* Call = TEXT("Add Guide");
	OutGuide = FSinewGuide();
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Added = Body->GetBody().AddGuide({Plain(Box), Plain(Extent), static_cast<SinewFreedom>(Freedom), Plain(Axis), Plain(Velocity)});
	OutGuide.Id = *Added;
	return Succeeded(this, Call, Added);
}

bool USinewSoftBodyComponent::SetGuideVelocity(FSinewGuide Guide, FVector Velocity)
{
	const TCHAR* Call = TEXT("Set Guide Velocity");
	FSinewBody* Body = RequireBody(Call);
	return Body && Succeeded(this, Call, Body->GetBody().SetGuideVelocity(Guide.Id, Plain(Velocity)));
}

bool USinewSoftBodyComponent::RemoveGuide(FSinewGuide Guide)
{
	const TCHAR* Call = TEXT("Remove Guide");
	FSinewBody* Body = RequireBody(Call);
	return Body && Succeeded(this, Call, Body->GetBody().RemoveGuide(Guide.Id));
}
