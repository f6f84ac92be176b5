#include "Core/Library.h"

#if SINEW_LINKED

sinew::Result<> SinewCore::BindLibrary(const std::string&, const SymbolFinder&)
{
	return sinew::check_version();
}

#else

#include <tuple>

// Each function that the plugin calls, with its count of parameters. One that is missing fails the link by name.
#define SINEW_FUNCTIONS(X) \
	X(sinew_asset_cook, 4) \
	X(sinew_asset_create, 3) \
	X(sinew_asset_create_reduced, 3) \
	X(sinew_asset_create_variant, 4) \
	X(sinew_asset_desc_init, 2) \
	X(sinew_asset_get_base_pins, 3) \
	X(sinew_asset_get_frequencies, 3) \
	X(sinew_asset_get_info, 3) \
	X(sinew_asset_get_material, 4) \
	X(sinew_asset_get_mesh, 2) \
	X(sinew_asset_get_reduction, 3) \
	X(sinew_asset_get_skin, 2) \
	X(sinew_asset_get_source_triangles, 3) \
	X(sinew_asset_load_from_memory, 5) \
	X(sinew_asset_prepare, 3) \
	X(sinew_asset_release, 1) \
	X(sinew_asset_retain, 1) \
	X(sinew_attachment_add, 4) \
	X(sinew_attachment_desc_init, 2) \
	X(sinew_attachment_remove, 2) \
	X(sinew_body_add, 4) \
	X(sinew_body_add_guides, 5) \
	X(sinew_body_add_pins, 4) \
	X(sinew_body_apply_force, 3) \
	X(sinew_body_apply_impulse, 3) \
	X(sinew_body_apply_node_impulses, 5) \
	X(sinew_body_cut_along_plane, 5) \
	X(sinew_body_cut_with_blade, 5) \
	X(sinew_body_desc_init, 2) \
	X(sinew_body_get_asset, 3) \
	X(sinew_body_get_energy, 4) \
	X(sinew_body_get_info, 4) \
	X(sinew_body_get_positions, 3) \
	X(sinew_body_get_reactions, 3) \
	X(sinew_body_get_strains, 3) \
	X(sinew_body_get_stresses, 3) \
	X(sinew_body_move_base, 3) \
	X(sinew_body_move_pins, 5) \
	X(sinew_body_reconfigure, 4) \
	X(sinew_body_release_bones, 2) \
	X(sinew_body_remove, 2) \
	X(sinew_body_remove_guides, 4) \
	X(sinew_body_remove_pins, 4) \
	X(sinew_body_set_activation, 4) \
	X(sinew_body_set_bones, 3) \
	X(sinew_body_set_filter, 3) \
	X(sinew_body_set_modes, 3) \
	X(sinew_body_teleport, 3) \
	X(sinew_body_wake, 2) \
	X(sinew_body_write_skin, 6) \
	X(sinew_check_version, 2) \
	X(sinew_collider_add, 4) \
	X(sinew_collider_desc_init, 2) \
	X(sinew_collider_move, 3) \
	X(sinew_collider_remove, 2) \
	X(sinew_collider_set_filter, 3) \
	X(sinew_collider_teleport, 3) \
	X(sinew_grab_add, 4) \
	X(sinew_grab_desc_init, 2) \
	X(sinew_grab_move, 3) \
	X(sinew_grab_remove, 2) \
	X(sinew_guide_desc_init, 2) \
	X(sinew_last_error, 0) \
	X(sinew_lines_desc_init, 2) \
	X(sinew_material_init, 2) \
	X(sinew_material_init_named, 3) \
	X(sinew_mesh_create_lines, 2) \
	X(sinew_mesh_create_surface, 2) \
	X(sinew_mesh_create_volume, 2) \
	X(sinew_mesh_destroy, 1) \
	X(sinew_mesh_get_bone_weights, 3) \
	X(sinew_mesh_get_fills, 2) \
	X(sinew_mesh_get_hexes, 3) \
	X(sinew_mesh_get_info, 3) \
	X(sinew_mesh_get_normals, 2) \
	X(sinew_mesh_get_paint, 2) \
	X(sinew_mesh_get_positions, 2) \
	X(sinew_mesh_get_segments, 3) \
	X(sinew_mesh_get_tangents, 2) \
	X(sinew_mesh_get_tets, 3) \
	X(sinew_mesh_get_triangles, 3) \
	X(sinew_mesh_get_uvs, 2) \
	X(sinew_mesh_load, 3) \
	X(sinew_reduction_desc_init, 2) \
	X(sinew_rigid_add, 3) \
	X(sinew_rigid_desc_init, 2) \
	X(sinew_rigid_get_info, 4) \
	X(sinew_rigid_remove, 2) \
	X(sinew_rigid_set_state, 3) \
	X(sinew_shape_desc_init, 2) \
	X(sinew_skin_layout_init, 2) \
	X(sinew_surface_desc_init, 2) \
	X(sinew_volume_desc_init, 2) \
	X(sinew_work_run, 1) \
	X(sinew_world_cast_ray, 7) \
	X(sinew_world_create, 2) \
	X(sinew_world_desc_init, 2) \
	X(sinew_world_destroy, 1) \
	X(sinew_world_find_closest_point, 6) \
	X(sinew_world_find_overlaps, 8) \
	X(sinew_world_get_memory, 3) \
	X(sinew_world_get_timings, 3) \
	X(sinew_world_interpolate, 2) \
	X(sinew_world_poll_events, 6) \
	X(sinew_world_set_gravity, 2) \
	X(sinew_world_set_wind, 3) \
	X(sinew_world_step, 1) \
	X(sinew_world_take_background_work, 2)

namespace
{

struct FunctionTable
{
#define SINEW_FIELD(Name, Count) decltype(&::Name) Name = nullptr;
	SINEW_FUNCTIONS(SINEW_FIELD)
#undef SINEW_FIELD
};

FunctionTable Bound;
sinew::Error Unbound(SINEW_ERROR_IO, "the Sinew module has not loaded its native library yet");

template <class Function> struct Signature;
template <class Returned, class... Parameters> struct Signature<Returned(Parameters...)>
{
	using Result = Returned;
	template <int Index> using Parameter = std::tuple_element_t<Index, std::tuple<Parameters...>>;
};

template <class Function> using ResultOf = typename Signature<Function>::Result;
template <class Function, int Index> using ParameterOf = typename Signature<Function>::template Parameter<Index>;

template <class Returned> Returned Refusal()
{
	if constexpr (std::is_same_v<Returned, SinewStatus>) return Unbound.status();
	else if constexpr (!std::is_void_v<Returned>) return Unbound.message();
}

sinew::Result<> Refuse(SinewStatus Status, const std::string& Path, const std::string& Cause)
{
	const std::string Message = "the native library " + Path + " " + Cause + ". Copy Source/ThirdParty/SinewLibrary "
		"from the Sinew SDK " + std::to_string(SINEW_VERSION_MAJOR) + "." + std::to_string(SINEW_VERSION_MINOR) +
		" into the plugin, and restart";
	Bound = {};
	Unbound = sinew::Error(Status, Message.c_str());
	return Unbound;
}

} // namespace

sinew::Result<> SinewCore::BindLibrary(const std::string& Path, const SymbolFinder& Find)
{
	if (!Find) return Refuse(SINEW_ERROR_IO, Path, "is missing, or was built for another system");

	const auto GetVersion = reinterpret_cast<decltype(&sinew_version)>(Find("sinew_version"));
	const auto CheckVersion = reinterpret_cast<decltype(&sinew_check_version)>(Find("sinew_check_version"));
	if (!GetVersion || !CheckVersion) return Refuse(SINEW_ERROR_VERSION, Path, "is not Sinew's");
	if (CheckVersion(SINEW_VERSION_MAJOR, SINEW_VERSION_MINOR) != SINEW_OK)
	{
		const SinewVersion Version = GetVersion();
		const std::string Found = std::to_string(Version.major) + "." + std::to_string(Version.minor);
		return Refuse(SINEW_ERROR_VERSION, Path, "is version " + Found + ", which this plugin was not built for");
	}

#define SINEW_FIND(Name, Count) \
	Bound.Name = reinterpret_cast<decltype(Bound.Name)>(Find(#Name)); \
	if (!Bound.Name) return Refuse(SINEW_ERROR_VERSION, Path, "lacks the function " #Name);
	SINEW_FUNCTIONS(SINEW_FIND)
#undef SINEW_FIND
	return {};
}

#define SINEW_LIST_0(Item, Name)
#define SINEW_LIST_1(Item, Name) Item(Name, 0)
#define SINEW_LIST_2(Item, Name) SINEW_LIST_1(Item, Name), Item(Name, 1)
#define SINEW_LIST_3(Item, Name) SINEW_LIST_2(Item, Name), Item(Name, 2)
#define SINEW_LIST_4(Item, Name) SINEW_LIST_3(Item, Name), Item(Name, 3)
#define SINEW_LIST_5(Item, Name) SINEW_LIST_4(Item, Name), Item(Name, 4)
#define SINEW_LIST_6(Item, Name) SINEW_LIST_5(Item, Name), Item(Name, 5)
#define SINEW_LIST_7(Item, Name) SINEW_LIST_6(Item, Name), Item(Name, 6)
#define SINEW_LIST_8(Item, Name) SINEW_LIST_7(Item, Name), Item(Name, 7)
#define SINEW_PARAMETER(Name, Index) ParameterOf<decltype(Name), Index> Argument##Index
#define SINEW_ARGUMENT(Name, Index) Argument##Index
#define SINEW_FORWARD(Name, Count) \
	extern "C" ResultOf<decltype(Name)> Name(SINEW_LIST_##Count(SINEW_PARAMETER, Name)) \
	{ \
		if (!Bound.Name) return Refusal<ResultOf<decltype(Name)>>(); \
		return Bound.Name(SINEW_LIST_##Count(SINEW_ARGUMENT, Name)); \
	}
SINEW_FUNCTIONS(SINEW_FORWARD)

#endif
