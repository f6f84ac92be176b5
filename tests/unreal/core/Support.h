#pragma once

#include "Core/Scene.h"
#include "Meshes.h"
#include "Runner.h"

#include <functional>

using namespace SinewCore;

/** In cm/s^2. */
constexpr double G = 980;

/** Frame lengths that a test goes through in turn: slow, exact, fast and uneven. */
const std::vector<std::vector<double>> FrameRates = {{1.0 / 30}, {1.0f / 60}, {1.0 / 144}, {0.004, 0.021, 0.009, 0.03, 0.013}};

inline Rotation About(Vector Axis, double Angle)
{
	const double Sine = std::sin(Angle / 2);
	return {Axis.X * Sine, Axis.Y * Sine, Axis.Z * Sine, std::cos(Angle / 2)};
}

/** Of the density of water. */
std::shared_ptr<Model> BoxModel(Vector Size, int32_t Voxels, double Young, uint32_t Cuts = 1);

/** A scene, and a frame loop. */
struct Stage
{
	explicit Stage(double Gravity = G);

	Body& Add(Model& Source, const BodyDesc& Desc);
	Mirror& Add(const MirrorDesc& Desc);
	/** A slab whose top is at Z = 0. */
	Mirror& AddFloor();

	/** Runs whole frames until that long has passed. `Before` and `After` get each frame's length. */
	void Run(double Seconds, const std::vector<double>& Frames = {1.0 / 60}, const std::function<void(double)>& Before = {},
		const std::function<void(double)>& After = {});

	std::unique_ptr<Scene> World;
	Key LastKey = 0;
	double Time = 0;
};

/** The box around the drawn vertices, from `Origin`. */
Extents DrawnBox(Body& Soft, Vector Origin = {});

template <class T> bool Says(const sinew::Result<T>& Outcome, const char* Words)
{
	return !Outcome && std::string(Outcome.error().message()).find(Words) != std::string::npos;
}
