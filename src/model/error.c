#include "model/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void vlit_error_set(vlit_error *error, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void vlit_error_prefix(vlit_error *error, const char *format, ...)
{
    if (!error)
        return;
    const vlit_error inner = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    const size_t used = strlen(error->message);
    const int room = (int)(sizeof error->message - used - 1);
    snprintf(error->message + used, (size_t)room + 1, "%.*s", room, inner.message);
}

const char *vlit_result_name(vlit_result result)
{
    switch (result) {
    case VLIT_OK: return "VLIT_OK";
    case VLIT_ERROR_INVALID: return "VLIT_ERROR_INVALID";
    case VLIT_ERROR_UNSUPPORTED: return "VLIT_ERROR_UNSUPPORTED";
    case VLIT_ERROR_LIMIT: return "VLIT_ERROR_LIMIT";
    case VLIT_ERROR_MEMORY: return "VLIT_ERROR_MEMORY";
    case VLIT_ERROR_NO_DEVICE: return "VLIT_ERROR_NO_DEVICE";
    case VLIT_ERROR_DEVICE: return "VLIT_ERROR_DEVICE";
    case VLIT_ERROR_LOST: return "VLIT_ERROR_LOST";
    case VLIT_ERROR_CANCELLED: return "VLIT_ERROR_CANCELLED";
    }
    return "an unknown result";
}
