/* The flags that change a scene, and loading an input under them. */
#ifndef VLIT_CLI_FLAGS_SCENE_H
#define VLIT_CLI_FLAGS_SCENE_H

#include "console/command.h"
#include "scene/scene.h"

/* For a command's `groups`. */
extern const flag_group scene_flags;

/* Prints warnings and errors. The scene may be freed whatever the status. */
exit_status load_scene(const arguments *args, const char *path, scene *loaded);
/* The same, but an error is left in `error` and not printed. */
bool load_scene_quietly(const arguments *args, const char *path, scene *loaded, cli_error *error);

/* The colour of a flag such as "--fog-color", which may also be black, white or transparent.
 * Without that flag, `color` is left alone. */
exit_status load_color(const arguments *args, const char *name, vlit_color *color);

#endif
