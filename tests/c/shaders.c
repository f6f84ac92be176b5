// Runs a vertex shader on a bent plant, with no window, and compares what it gives with sinew_body_write_skin.
// The arguments are the plant's mesh and the shader, in GLSL ES.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>

#include "brick.h"
#include "contact.h"

// The width is no multiple of a vertex's texels, so that some vertices lie in two rows.
enum { MODES = 10, VERTICES = 302, TEXELS = VERTICES * 3 * (MODES + 1), WIDTH = 256, HEIGHT = TEXELS / WIDTH + 1 };

// The shader's uniform block, and what it writes.
typedef struct {
    float rotation[4], position[4], coordinates[SINEW_MAX_MODES];
    uint32_t modes[4];
} Block;

typedef struct {
    float position[3], normal[3], tangent[3];
} Shaded;

static Scene plant_scene(const char *path) {
    SinewMaterial wood = default_material();
    wood.model = SINEW_MODEL_STVK, wood.young = 5e7, wood.density = 700;
    SinewAssetDesc desc = made_of(&wood, 1);
    desc.voxels = 40;
    SinewAsset *whole = asset_from(loaded(path), desc);
    uint32_t roots[4096];
    SinewReductionDesc reduction = rooted(whole, 0.03, roots, 4096);
    reduction.modes = MODES;

    SinewBodyDesc body = damped_at(1, -2, 0.5);
    body.pose.rotation = (SinewQuat){0.1, 0.7, -0.1, 0.7};
    Scene scene = scene_of(reduced_from(whole, reduction), default_world(), body);
    OK(sinew_world_set_wind(scene.world, vec3(14, 0, 4), 1.2));
    return scene;
}

static void open_context(void) {
    const EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    CHECK(eglInitialize(display, NULL, NULL));
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    const EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    CHECK(context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));

    // Nothing is drawn, but a draw call needs a framebuffer.
    GLuint frame, pixel;
    glGenFramebuffers(1, &frame), glBindFramebuffer(GL_FRAMEBUFFER, frame);
    glGenRenderbuffers(1, &pixel), glBindRenderbuffer(GL_RENDERBUFFER, pixel);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, pixel);
    glEnable(GL_RASTERIZER_DISCARD);
}

static void attach(GLuint program, GLenum stage, const char *source) {
    const GLuint shader = glCreateShader(stage);
    char log[4096] = "";
    glShaderSource(shader, 1, &source, NULL), glCompileShader(shader);
    glGetShaderInfoLog(shader, sizeof log, NULL, log), fputs(log, stderr);
    glAttachShader(program, shader);
}

static void use_shader(const char *source) {
    const GLuint program = glCreateProgram();
    const char *const outputs[] = {"position", "normal", "tangent"};
    attach(program, GL_VERTEX_SHADER, source);
    attach(program, GL_FRAGMENT_SHADER, "#version 300 es\nvoid main() {}");
    glTransformFeedbackVaryings(program, 3, outputs, GL_INTERLEAVED_ATTRIBS);
    char log[4096] = "";
    glLinkProgram(program), glGetProgramInfoLog(program, sizeof log, NULL, log), fputs(log, stderr);
    glUseProgram(program);
    CHECK(glGetError() == GL_NO_ERROR);
}

static void bind_buffers(const float *rest) {
    GLuint buffers[3];
    glGenBuffers(3, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, sizeof(float[VERTICES][3]), rest, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL), glEnableVertexAttribArray(0);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffers[1]);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffers[2]);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof(Shaded[VERTICES]), NULL, GL_STREAM_READ);
}

static void load_basis(const SinewAsset *asset, int is_half) {
    static float floats[WIDTH * HEIGHT * 4];
    static uint16_t halves[WIDTH * HEIGHT * 4];
    if (is_half) {
        OK(sinew_asset_get_skin_basis_f16(asset, halves, TEXELS));
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16F, WIDTH, HEIGHT, 0, GL_RGBA, GL_HALF_FLOAT, halves);
    } else {
        OK(sinew_asset_get_skin_basis(asset, floats, TEXELS));
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, WIDTH, HEIGHT, 0, GL_RGBA, GL_FLOAT, floats);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static void shade(Scene scene, Shaded *shaded) {
    SinewPose pose;
    Block block = {.modes = {MODES}};
    OK(sinew_body_get_modal_state(scene.world, scene.body, &pose, block.coordinates, SINEW_MAX_MODES));
    const SinewQuat turn = pose.rotation;
    memcpy(block.rotation, (float[]){turn.x, turn.y, turn.z, turn.w}, sizeof(float[4]));
    memcpy(block.position, (float[]){pose.position.x, pose.position.y, pose.position.z}, sizeof(float[3]));
    glBufferData(GL_UNIFORM_BUFFER, sizeof block, &block, GL_STREAM_DRAW);

    glBeginTransformFeedback(GL_POINTS), glDrawArrays(GL_POINTS, 0, VERTICES), glEndTransformFeedback();
    const void *mapped = glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(Shaded[VERTICES]), GL_MAP_READ_BIT);
    CHECK(mapped && glGetError() == GL_NO_ERROR);
    memcpy(shaded, mapped, sizeof(Shaded[VERTICES]));
    glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
}

static double apart(const float *one, const float *other) {
    const double length = distance(one, other[0], other[1], other[2]);
    CHECK(isfinite(length));
    return length;
}

static void write_skin(Scene scene, Vertex *vertices) {
    const SinewSkinLayout layout = vertex_layout();
    OK(sinew_body_write_skin(scene.world, scene.body, &layout, vertices, sizeof(Vertex[VERTICES]), NULL));
}

// Half floats have 11 bits, and the header promises a thousandth of the way that the skin has moved.
static void compare(Scene scene, const Vertex *unbent, int is_half) {
    Shaded shaded[VERTICES];
    Vertex written[VERTICES];
    load_basis(scene.asset, is_half);
    shade(scene, shaded);
    write_skin(scene, written);
    double moved = 0, place = 0, direction = 0;
    for (int vertex = 0; vertex < VERTICES; vertex++) {
        moved = fmax(moved, apart(written[vertex].position, unbent[vertex].position));
        place = fmax(place, apart(written[vertex].position, shaded[vertex].position));
        direction = fmax(direction, apart(written[vertex].normal, shaded[vertex].normal));
        direction = fmax(direction, apart(written[vertex].tangent, shaded[vertex].tangent));
    }
    printf("f%d: moved %.3f m, placed to %.1e m, directions to %.1e\n", is_half ? 16 : 32, moved, place, direction);
    CHECK(moved > 0.05);
    NEAR(place, 0, is_half ? 1e-3 * moved : 2e-6);
    NEAR(direction, 0, is_half ? 2e-3 : 1e-5);
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    Scene scene = plant_scene(argv[1]);
    float rest[VERTICES][3];
    Vertex unbent[VERTICES];
    CHECK(counts_of(skin_of(scene.asset)).position_count == VERTICES);
    OK(sinew_mesh_get_positions(skin_of(scene.asset), ROOM(rest, VERTICES)));
    write_skin(scene, unbent);
    open_context();
    use_shader(argv[2]);
    bind_buffers(rest[0]);

    // With all modes, while the higher ones fade, and without them. Each frame ends between two steps.
    for (int round = 0; round < 3; round++) {
        for (int frame = 0; frame < (round == 1 ? 3 : 20); frame++) OK(sinew_world_advance(scene.world, 0.037, NULL));
        compare(scene, unbent, 0);
        compare(scene, unbent, 1);
        OK(sinew_body_set_modes(scene.world, scene.body, 4));
    }
    end_scene(scene);
    return 0;
}
