// Sinew for C++17: owning types over the C API. It needs no exceptions and no RTTI.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// sinew.h is the reference for every call, field and constant, and its units and thread rules hold here.
//
//     sinew_mesh_load(path, 1, &mesh)                  sinew::Mesh::load(path)
//     sinew_world_step(world)                          world.step()
//     sinew_body_add(world, asset, &desc, &body)       world.add_body(asset, desc)
//     sinew_body_get_info(world, body, &info, size)    world.get_info(body)
//     sinew_grab_remove(world, grab)                   world.remove(grab)
//
// Include this file, and not its parts.

#ifndef SINEW_HPP
#define SINEW_HPP

#include "sinew/asset.hpp"
#include "sinew/descriptors.hpp"
#include "sinew/mesh.hpp"
#include "sinew/result.hpp"
#include "sinew/values.hpp"
#include "sinew/views.hpp"
#include "sinew/world.hpp"

#endif
