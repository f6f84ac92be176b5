// An asset as the plugin keeps it: cooked to bytes in the editor, loaded from them, and rebuilt for each scale.
#pragma once

#include "Core/Reduction.h"
#include "Core/Skeleton.h"
#include "Core/Springs.h"
#include "Core/Surface.h"

#include <memory>
#include <string>

namespace SinewCore
{

/** What a surface becomes. A rope runs along its longest side, and carries it. */
enum class Form { Solid, Sheet, Rope, Clusters, Springs };

/** How cells turn a shape into forces. */
struct Formulation
{
	bool bGaussPoints = false;
	bool bNodalVolume = false;
	double Hourglass = 1;
	/** In cm. Each cell's fibres run along the nearest part of it, or with none, as the material says. */
	std::vector<Vector> FibrePath;
	Form Kind = Form::Solid;
	/** Any form but Springs ignores these two. */
	std::vector<MeshSpring> Springs = {};
	std::vector<PointMass> Masses = {};
	/** What the skin's weights index, and how far from them a thin body's vertex that is painted 1 may go, in cm. */
	std::vector<RestBone> Bones = {};
	double MaxDistance = 0;
	std::optional<Reduction> Reduced = {};
};

/** Fibres are drawn in the mesh, so they turn as it is scaled. */
sinew::Material ScaledBy(sinew::Material Material, Vector Scale);

/** The middle of each cell of an asset whose nodes are at these places. */
sinew::Result<std::vector<Vec3>> MiddlesOf(const sinew::Asset& Asset, const std::vector<Vec3>& Nodes);

/** What a model is cooked from: a surface, a file, or a file's volume with a surface as its skin. */
struct Recipe
{
	const RenderMesh* Surface = nullptr;
	/** In UTF-8. The file is taken to be right-handed with y up. */
	std::string File;
	double FileUnitCm = 100;
	sinew::Material Material;
	Formulation Elements;
	int32_t Voxels = 12;
	/** The factor for a body with this step and damping, and no pins but its base, is cooked too. */
	double Step = 1.0 / 60;
	sinew::Damping Damping = {0, 0};
	/** Only a reduction calls it. */
	Progress Listener;
};

struct CookedModel
{
	std::vector<uint8_t> Bytes;
	/** Zero if the cells came from a file. */
	int32_t Voxels = 0;
	/** The counts and the mass, for people to read. */
	std::string Summary;
};

sinew::Result<CookedModel> Cook(const Recipe& Source);

/** A model at one scale. */
struct Solid
{
	sinew::Asset Asset;
	std::vector<Vec3> Nodes;
	/** For each node, the filled shares of the elements around it. It is zero for one that no element uses. */
	std::vector<double> Shares;
	size_t VertexCount = 0;
	/** The nodes that a reduced model holds. */
	std::vector<uint32_t> Base;
};

sinew::Result<std::shared_ptr<const Solid>> SolidOf(const sinew::Result<sinew::Asset>& Asset, size_t VertexCount);

class Model
{
public:
	static sinew::Result<std::shared_ptr<Model>> Load(sinew::Bytes Cooked, int32_t Voxels, Formulation Elements = {});

	/** The skin at rest and unscaled. Its vertices have the same order at every scale. */
	const RenderMesh& Rest() const { return Skin; }

	const std::vector<RestBone>& GetBones() const { return Elements.Bones; }

	sinew::Material GetMaterial() const { return *Unscaled->Asset.get_material(0); }

	/** A solid cannot be stretched by its pose, so a new scale builds new cells of the same material, and their modes. */
	sinew::Result<std::shared_ptr<const Solid>> AtScale(Vector Scale);

private:
	sinew::Result<sinew::Asset> Rebuild(Vector Scale) const;

	RenderMesh Skin;
	int32_t Voxels = 0;
	Formulation Elements;
	std::shared_ptr<const Solid> Unscaled;
	/** The last few scales, oldest first. */
	std::vector<std::pair<Vec3, std::shared_ptr<const Solid>>> Scaled;
};

} // namespace SinewCore
