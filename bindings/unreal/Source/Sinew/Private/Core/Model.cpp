#include "Core/Model.h"

#include "Core/Invalid.h"

#include <algorithm>
#include <cstdio>

namespace SinewCore
{
namespace
{

constexpr size_t ScalesKept = 8;

struct Cells
{
	std::vector<Vec3> Nodes;
	std::vector<uint32_t> Tets, Hexes;
	std::vector<double> Fills;
	/** The nodes of segments or triangles, with `Width` for each. */
	std::vector<uint32_t> Thin;
	size_t Width = 3;
};

sinew::Result<Cells> CellsOf(const sinew::Asset& Asset)
{
	const sinew::MeshView Mesh = *Asset.get_mesh();
	const auto Info = Mesh.get_info();
	if (!Info) return Info.error();
	Cells Out;
	Out.Nodes.resize(Info->position_count);
	Out.Tets.resize(4 * size_t{Info->tet_count});
	Out.Hexes.resize(8 * size_t{Info->hex_count});
	Out.Fills.resize(size_t{Info->tet_count} + Info->hex_count);
	sinew::Result<> Read = Mesh.get_positions(Out.Nodes);
	if (Read) Read = Mesh.get_tets(Out.Tets);
	if (Read) Read = Mesh.get_hexes(Out.Hexes);
	if (Read && !Out.Fills.empty()) Read = Mesh.get_fills(Out.Fills);
	if (Read && Out.Fills.empty())
	{
		const bool bRope = Info->segment_count > 0;
		Out.Width = bRope ? 2 : 3;
		Out.Thin.resize(Out.Width * (bRope ? Info->segment_count : Info->triangle_count));
		Read = bRope ? Mesh.get_segments(Out.Thin) : Mesh.get_triangles(Out.Thin);
	}
	if (!Read) return Read.error();
	return Out;
}

/** What cells are made of, at the scale that they are built for. */
struct Filling
{
	sinew::Material Material;
	const Formulation& Elements;
	Vector Scale = {1, 1, 1};
};

/** The direction of the part of a path that is nearest to a point, or zero if it has no length. */
Vec3 DirectionNear(const std::vector<Vec3>& Path, Vec3 Point)
{
	Vec3 Best = {};
	double Least = HUGE_VAL;
	for (size_t At = 1; At < Path.size(); ++At)
	{
		const Vec3 Along = Path[At] - Path[At - 1], Offset = Point - Path[At - 1];
		if (Length(Along) == 0) continue;
		const double Distance = Length(Offset - Along * std::clamp(Dot(Offset, Along) / Dot(Along, Along), 0.0, 1.0));
		if (Distance < Least) Least = Distance, Best = Along;
	}
	return Best;
}

sinew::Result<sinew::Asset> Fill(sinew::MeshView Mesh, const Filling& Stuff, sinew::AssetDesc Desc)
{
	Desc.gauss_points = Stuff.Elements.bGaussPoints;
	Desc.nodal_volume = Stuff.Elements.bNodalVolume;
	Desc.hourglass = Stuff.Elements.Hourglass;
	std::vector<sinew::Bone> Bones;
	for (const RestBone& Each : Stuff.Elements.Bones)
	{
		const uint32_t Parent = Each.Parent < 0 ? SINEW_NO_PARENT : static_cast<uint32_t>(Each.Parent);
		Bones.push_back({Multiply(VectorIn(Each.Bind.Location), AxesIn(Stuff.Scale)), Parent, 0});
	}
	Desc.set_bones(Bones);
	Desc.max_distance = Stuff.Elements.MaxDistance / CmPerMetre;
	const sinew::Material Material = ScaledBy(Stuff.Material, Stuff.Scale);
	auto Plain = sinew::Asset::create(Mesh, Material, Desc);
	if (!Plain || Stuff.Elements.FibrePath.empty()) return Plain;

	std::vector<Vec3> Path;
	for (const Vector Point : Stuff.Elements.FibrePath) Path.push_back(Multiply(VectorIn(Point), AxesIn(Stuff.Scale)));
	const bool bFinite = std::all_of(Path.begin(), Path.end(), [](Vec3 Point) { return IsFinite(Point); });
	if (!bFinite || Length(DirectionNear(Path, {})) == 0) return Invalid("its Fibre Path needs finite points, of which two differ, or none");

	// A surface's cells are not known until it has been filled once.
	const auto Read = CellsOf(*Plain);
	if (!Read) return Read.error();
	auto Fibres = MiddlesOf(*Plain, Read->Nodes);
	if (!Fibres) return Fibres.error();
	for (Vec3& Each : *Fibres) Each = DirectionNear(Path, Each);
	Desc.fibres = sinew::Vectors<3>(*Fibres);
	return sinew::Asset::create(Mesh, Material, Desc);
}

sinew::Result<sinew::Mesh> RopeThrough(sinew::MeshView Surface, int32_t Count)
{
	if (Count < 1) return Invalid("a rope needs a Resolution of at least 1");
	std::vector<Vec3> Points(Surface.get_info()->position_count);
	if (const auto Read = Surface.get_positions(Points); !Read) return Read.error();
	sinew::Bounds Box = {Points[0], Points[0]};
	for (const Vec3 Point : Points) Box = Union(Box, {Point, Point});
	const Vec3 Size = Box.max - Box.min;
	double Sides[] = {Size.x, Size.y, Size.z};
	std::sort(std::begin(Sides), std::end(Sides));
	const Vec3 Along = Size.x == Sides[2] ? Vec3{Size.x, 0, 0} : Size.y == Sides[2] ? Vec3{0, Size.y, 0} : Vec3{0, 0, Size.z};

	std::vector<Vec3> Nodes;
	std::vector<uint32_t> Segments;
	for (int32_t At = 0; At <= Count; ++At) Nodes.push_back((Box.min + Box.max - Along) * 0.5 + Along * (static_cast<double>(At) / Count));
	for (uint32_t At = 1; At < Nodes.size(); ++At) Segments.insert(Segments.end(), {At - 1, At});
	sinew::LinesDesc Desc;
	Desc.nodes = sinew::Vectors<3>(Nodes);
	Desc.segments = Segments.data();
	Desc.segment_count = static_cast<uint32_t>(Count);
	Desc.radius = Sides[1] / 2;
	return sinew::Mesh::create_lines(Desc);
}

sinew::Result<sinew::Asset> FromSprings(sinew::MeshView Surface, const Filling& Stuff)
{
	const auto Joined = NetworkIn(Surface, Stuff.Scale, Stuff.Elements.Springs, Stuff.Elements.Masses);
	if (!Joined) return Joined.error();
	sinew::AssetDesc Desc;
	Desc.form = SINEW_FORM_SPRINGS;
	Desc.set_springs(Joined->Springs);
	Desc.masses = sinew::Vectors<1>(Joined->Masses);
	return Fill(Surface, Stuff, Desc);
}

sinew::Result<sinew::Asset> FromSurface(const sinew::Result<sinew::Mesh>& Surface, const Filling& Stuff, int32_t Voxels)
{
	if (!Surface) return Surface.error();
	if (Stuff.Elements.Kind == Form::Springs) return FromSprings(*Surface, Stuff);
	sinew::AssetDesc Desc;
	Desc.voxels = static_cast<uint32_t>(std::max(Voxels, 0));
	if (Stuff.Elements.Kind == Form::Sheet) Desc.form = SINEW_FORM_SHEET;
	if (Stuff.Elements.Kind == Form::Clusters) Desc.form = SINEW_FORM_CLUSTERS, Desc.clusters = Desc.voxels;
	if (Stuff.Elements.Kind != Form::Rope) return Fill(*Surface, Stuff, Desc);

	const auto Rope = RopeThrough(*Surface, Voxels);
	if (!Rope) return Rope.error();
	Desc.skin = Surface->raw();
	return Fill(*Rope, Stuff, Desc);
}

sinew::Result<sinew::Asset> Cover(sinew::MeshView Volume, const sinew::Result<sinew::Mesh>& Skin, const Filling& Stuff)
{
	if (!Skin) return Skin.error();
	sinew::AssetDesc Desc;
	Desc.skin = Skin->raw();
	return Fill(Volume, Stuff, Desc);
}

sinew::Result<sinew::Asset> Build(const Recipe& Source, int32_t& OutVoxels)
{
	const Filling Stuff = {Source.Material, Source.Elements};
	OutVoxels = Source.Voxels;
	if (Source.File.empty())
	{
		if (!Source.Surface) return Invalid("it has no source: choose a Source Mesh or a Source File");
		return FromSurface(SurfaceIn(*Source.Surface), Stuff, Source.Voxels);
	}

	const auto Mesh = sinew::Mesh::load(Source.File.c_str(), Source.FileUnitCm / CmPerMetre);
	if (!Mesh) return Mesh.error();
	if (Mesh->get_info()->kind == SINEW_MESH_VOLUME)
	{
		if (Source.Elements.Kind != Form::Solid) return Invalid(Source.File + " is a volume, so the Form must be Solid");
		OutVoxels = 0;
		return Cover(*Mesh, Source.Surface ? SurfaceIn(*Source.Surface) : OutsideOf(*Mesh), Stuff);
	}
	if (Source.Surface) return Invalid(Source.File + " is a surface, and so is the Source Mesh: clear one of them");
	return FromSurface(Mesh, Stuff, Source.Voxels);
}

sinew::Result<sinew::Asset> ReduceIfWanted(const sinew::Result<sinew::Asset>& Asset, const Formulation& Elements, Vector Scale, const Progress& Listener)
{
	if (!Elements.Reduced) return Asset;
	// The library would say so only when the first bone moves.
	if (!Elements.Bones.empty()) return Invalid("a reduced body cannot follow bones: turn Reduction off, or use a Source Mesh with a base");
	const auto Whole = SolidOf(Asset, 0);
	if (!Whole) return Whole.error();
	return Reduce(**Whole, Scale, *Elements.Reduced, Listener);
}

std::string SummariseModes(const sinew::Asset& Asset)
{
	const sinew::ReductionInfo Info = *Asset.get_reduction();
	std::vector<double> Frequencies(Info.frequency_count);
	if (Frequencies.empty() || !Asset.get_frequencies(Frequencies)) return "";
	char Method[64] = "polynomial", Text[192];
	if (Info.method == SINEW_REDUCTION_CUBATURE) std::snprintf(Method, sizeof Method, "cubature with %.2g%% error", 100 * Info.cubature_error);
	std::snprintf(Text, sizeof Text, ", %u modes from %.3g Hz, %s, %u nodes in its base", Info.modes, Frequencies[0], Method, Info.pin_count);
	return Text;
}

std::string Summarise(const sinew::Asset& Asset)
{
	const sinew::MeshInfo Info = *Asset.get_mesh()->get_info();
	const uint32_t Count = Info.tet_count + Info.hex_count + Info.segment_count;
	char Text[128];
	std::snprintf(Text, sizeof Text, "%u cells, %u nodes, %.4g kg", Count > 0 ? Count : Info.triangle_count, Info.used_node_count,
		Asset.get_info()->mass);
	return Text + SummariseModes(Asset);
}

} // namespace

sinew::Result<std::shared_ptr<const Solid>> SolidOf(const sinew::Result<sinew::Asset>& Asset, size_t VertexCount)
{
	if (!Asset) return Asset.error();
	auto Read = CellsOf(*Asset);
	if (!Read) return Read.error();
	std::vector<double> Shares(Read->Nodes.size());
	const size_t TetCount = Read->Tets.size() / 4;
	for (size_t At = 0; At < Read->Tets.size(); ++At) Shares[Read->Tets[At]] += Read->Fills[At / 4] / 4;
	for (size_t At = 0; At < Read->Hexes.size(); ++At) Shares[Read->Hexes[At]] += Read->Fills[TetCount + At / 8] / 8;
	for (const uint32_t Node : Read->Thin) Shares[Node] += 1;
	std::vector<uint32_t> Base(Asset->get_reduction()->pin_count);
	if (const auto Listed = Base.empty() ? sinew::Result<>() : Asset->get_base_pins(Base); !Listed) return Listed.error();
	return std::make_shared<const Solid>(Solid{*Asset, std::move(Read->Nodes), std::move(Shares), VertexCount, std::move(Base)});
}

sinew::Material ScaledBy(sinew::Material Material, Vector Scale)
{
	Material.fibre_direction = Multiply(Material.fibre_direction, AxesIn(Scale));
	return Material;
}

sinew::Result<std::vector<Vec3>> MiddlesOf(const sinew::Asset& Asset, const std::vector<Vec3>& Nodes)
{
	const auto Read = CellsOf(Asset);
	if (!Read) return Read.error();
	std::vector<Vec3> Out(Read->Fills.size() + Read->Thin.size() / Read->Width);
	const double Share = 1 / static_cast<double>(Read->Width);
	for (size_t At = 0; At < Read->Thin.size(); ++At) Out[At / Read->Width] = Out[At / Read->Width] + Nodes[Read->Thin[At]] * Share;
	Vec3* const OfHexes = Out.data() + Read->Tets.size() / 4;
	for (size_t At = 0; At < Read->Tets.size(); ++At) Out[At / 4] = Out[At / 4] + Nodes[Read->Tets[At]] * 0.25;
	for (size_t At = 0; At < Read->Hexes.size(); ++At) OfHexes[At / 8] = OfHexes[At / 8] + Nodes[Read->Hexes[At]] * 0.125;
	return Out;
}

sinew::Result<CookedModel> Cook(const Recipe& Source)
{
	CookedModel Out;
	const auto Asset = ReduceIfWanted(Build(Source, Out.Voxels), Source.Elements, {1, 1, 1}, Source.Listener);
	if (!Asset) return Asset.error();

	sinew::WorldDesc World;
	World.step = Source.Step;
	sinew::BodyDesc Body;
	Body.damping = Source.Damping;
	// No other solver takes this ratio.
	if (Source.Material.poisson == 0.5) Body.solver = SINEW_SOLVER_POSITION_BASED;
	// Only the whole mesh has a factor, and a reduced body needs that for its highest level of detail.
	Body.modes = 0;
	if (const auto Prepared = Asset->prepare(World, Body); !Prepared) return Prepared.error();

	const auto Size = Asset->cook();
	if (!Size) return Size.error();
	if (*Size > INT32_MAX) return Invalid("it cooks to more than the 2 GB that an array of Unreal's holds: use fewer cells");
	Out.Bytes.resize(static_cast<size_t>(*Size));
	if (const auto Written = Asset->cook(Out.Bytes); !Written) return Written.error();
	Out.Summary = Summarise(*Asset);
	return Out;
}

sinew::Result<std::shared_ptr<Model>> Model::Load(sinew::Bytes Cooked, int32_t InVoxels, Formulation InElements)
{
	const auto Asset = sinew::Asset::load_from_memory(Cooked);
	if (!Asset) return Asset.error();
	auto Surface = SurfaceOut(*Asset->get_skin());
	if (!Surface) return Surface.error();
	const auto Whole = SolidOf(Asset, Surface->Vertices.size());
	if (!Whole) return Whole.error();

	auto Out = std::make_shared<Model>();
	Out->Skin = std::move(*Surface);
	Out->Voxels = InVoxels;
	Out->Elements = std::move(InElements);
	Out->Unscaled = *Whole;
	return Out;
}

sinew::Result<std::shared_ptr<const Solid>> Model::AtScale(Vector Scale)
{
	const Vec3 Factors = AxesIn(Scale);
	if (!IsFinite(Factors) || Factors.x * Factors.y * Factors.z == 0)
	{
		char Text[160];
		std::snprintf(Text, sizeof Text, "its scale is (%g, %g, %g), but each part must be a number other than zero", Scale.X,
			Scale.Y, Scale.Z);
		return Invalid(Text);
	}

	// Scales come through products of floats.
	const auto IsNear = [&](Vec3 Other) { return Length(Divide(Factors - Other, Factors)) < 1e-5; };
	if (IsNear({1, 1, 1})) return Unscaled;
	for (const auto& Kept : Scaled)
	{
		if (IsNear(Kept.first)) return Kept.second;
	}

	auto Built = SolidOf(ReduceIfWanted(Rebuild(Scale), Elements, Scale, {}), Skin.Vertices.size());
	if (!Built) return Built;
	if (Scaled.size() == ScalesKept) Scaled.erase(Scaled.begin());
	Scaled.emplace_back(Factors, *Built);
	return Built;
}

sinew::Result<sinew::Asset> Model::Rebuild(Vector Scale) const
{
	const Filling Stuff = {GetMaterial(), Elements, Scale};
	if (Voxels > 0) return FromSurface(SurfaceIn(Skin, Scale), Stuff, Voxels);

	auto Read = CellsOf(Unscaled->Asset);
	if (!Read) return Read.error();
	for (Vec3& Node : Read->Nodes) Node = Multiply(Node, AxesIn(Scale));
	sinew::VolumeDesc Desc;
	Desc.nodes = sinew::Vectors<3>(Read->Nodes);
	Desc.tets = Read->Tets.data();
	Desc.tet_count = static_cast<uint32_t>(Read->Tets.size() / 4);
	Desc.hexes = Read->Hexes.data();
	Desc.hex_count = static_cast<uint32_t>(Read->Hexes.size() / 8);
	const auto Volume = sinew::Mesh::create_volume(Desc);
	if (!Volume) return Volume.error();
	return Cover(*Volume, SurfaceIn(Skin, Scale), Stuff);
}

} // namespace SinewCore
