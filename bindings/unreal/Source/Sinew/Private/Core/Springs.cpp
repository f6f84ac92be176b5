#include "Core/Springs.h"

#include "Core/Invalid.h"

#include <algorithm>
#include <cstdio>

namespace SinewCore
{
namespace
{

/** How far a place may be from the vertex that it names, in m. */
constexpr double Reach = 0.001;

std::string Spell(Vector Place)
{
	char Text[96];
	std::snprintf(Text, sizeof Text, "(%g, %g, %g)", Place.X, Place.Y, Place.Z);
	return Text;
}

/** Finds vertices by place. Of those that share one, it always gives the first. */
class VertexFinder
{
public:
	explicit VertexFinder(const std::vector<Vec3>& InPoints) : Points(InPoints)
	{
		for (uint32_t Index = 0; Index < Points.size(); ++Index) Sorted.emplace_back(DepthOf(Points[Index]), Index);
		std::sort(Sorted.begin(), Sorted.end());
	}

	/** Gives the count of vertices if none is within reach. */
	size_t Nearest(Vec3 Point, double Within) const
	{
		size_t Best = Points.size();
		const double Depth = DepthOf(Point), Last = Depth + Within;
		for (auto It = std::lower_bound(Sorted.begin(), Sorted.end(), Entry(Depth - Within, 0)); It != Sorted.end() && It->first <= Last; ++It)
		{
			const double Distance = Length(Points[It->second] - Point);
			if (Distance < Within) Within = Distance, Best = It->second;
		}
		return Best;
	}

	sinew::Result<uint32_t> Find(Vector Place, const std::string& Owner) const
	{
		const Vec3 Point = VectorIn(Place);
		if (const size_t Found = Nearest(Point, Reach); Found < Points.size()) return static_cast<uint32_t>(Found);
		const size_t Other = Nearest(Point, HUGE_VAL);
		const std::string Hint = Other < Points.size() ? ": the nearest is at " + Spell(VectorOut(Points[Other])) : "";
		return Invalid(Owner + " is at " + Spell(Place) + ", where the mesh has no vertex" + Hint);
	}

private:
	using Entry = std::pair<double, uint32_t>;

	/** Along a slanted unit vector, so that the rows of a grid do not tie. */
	static double DepthOf(Vec3 Point) { return Dot(Point, Unit({1, 1.618034, 2.414214})); }

	const std::vector<Vec3>& Points;
	std::vector<Entry> Sorted;
};

/** The library adds up the masses at one place, so only the first vertex there gets any. */
sinew::Result<std::vector<double>> MassesIn(const std::vector<PointMass>& Masses, const std::vector<Vec3>& Points, const VertexFinder& Finder)
{
	std::vector<double> Out(Masses.empty() ? 0 : Points.size());
	for (size_t At = 0; At < Masses.size(); ++At)
	{
		const std::string Name = "mass " + std::to_string(At);
		const auto Found = Finder.Find(Masses[At].Where, Name);
		if (!Found) return Found.error();
		if (!(Masses[At].Mass > 0 && std::isfinite(Masses[At].Mass))) return Invalid(Name + " must be a number of kg above zero");
		if (Out[*Found] > 0) return Invalid(Name + " is the second for the vertex at " + Spell(Masses[At].Where) + ": remove one");
		Out[*Found] = Masses[At].Mass;
	}
	for (size_t At = 0; At < Out.size(); ++At)
	{
		if (Out[Finder.Nearest(Points[At], Reach)] > 0) continue;
		return Invalid("the vertex at " + Spell(VectorOut(Points[At])) + " has no mass: list every vertex in Masses, or none");
	}
	return Out;
}

} // namespace

sinew::Result<Network> NetworkIn(sinew::MeshView Surface, Vector Scale, const std::vector<MeshSpring>& Springs, const std::vector<PointMass>& Masses)
{
	if (Springs.empty()) return Invalid("its Form is Springs, but its list of Springs is empty");
	std::vector<Vec3> Points(Surface.get_info()->position_count);
	if (const auto Read = Surface.get_positions(Points); !Read) return Read.error();
	for (Vec3& Point : Points) Point = Divide(Point, AxesIn(Scale));
	const VertexFinder Finder(Points);

	Network Out;
	for (const MeshSpring& Each : Springs)
	{
		const std::string Name = "spring " + std::to_string(Out.Springs.size());
		const auto From = Finder.Find(Each.From, "the From of " + Name), To = Finder.Find(Each.To, "the To of " + Name);
		if (!From) return From.error();
		if (!To) return To.error();
		if (*From == *To) return Invalid(Name + " has both ends at " + Spell(Each.From));
		if (!(Each.Length >= 0)) return Invalid(Name + " needs a Length above zero, or zero for its length in the mesh");
		const double Stretch = Length(Multiply(Unit(Points[*To] - Points[*From]), AxesIn(Scale)));
		Out.Springs.push_back({{*From, *To}, Each.Stiffness, Each.Length == 0 ? -1 : Each.Length * Stretch / CmPerMetre});
	}
	auto Shared = MassesIn(Masses, Points, Finder);
	if (!Shared) return Shared.error();
	Out.Masses = std::move(*Shared);
	return Out;
}

} // namespace SinewCore
