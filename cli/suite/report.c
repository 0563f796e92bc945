#include "suite/report.h"

#include "console/escape.h"
#include "console/message.h"
#include "flags/device.h"

#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>

static const char *const channel_names[8] = {"diffuse.r",  "diffuse.g",  "diffuse.b",
                                             "diffuse.a",  "specular.r", "specular.g",
                                             "specular.b", "specular.a"};

typedef struct line {
    char text[256];
} line;

report_totals report_total(const report *r)
{
    report_totals totals = {0};
    for (size_t i = 0; i < r->count; i++) {
        const check *c = &r->checks[i];
        totals.passed += c->status == STATUS_DONE && !c->skipped;
        totals.skipped += c->skipped;
        totals.failed += c->status == STATUS_DIFFERENT;
        totals.errors += c->status > STATUS_DIFFERENT;
        totals.compared += c->comparison.compared;
        totals.on_edge += c->comparison.on_edge;
        totals.seconds += c->seconds;
        totals.status = c->status > totals.status ? c->status : totals.status;
    }
    return totals;
}

static line describe_counts(const vlit_comparison *found)
{
    line l;
    snprintf(l.text, sizeof l.text,
             "%" PRIu64 " of %" PRIu64 " vertices compared, %" PRIu64 " wrong, %" PRIu64
             " on an edge",
             found->compared, found->vertices, found->wrong, found->on_edge);
    return l;
}

static line describe_worst(const check *c)
{
    const vlit_difference *worst = &c->comparison.worst;
    line l;
    snprintf(l.text, sizeof l.text,
             "worst: object %zu, vertex %" PRIu64 ": %s is %.6g, the reference %.6g (off by %.2g, "
             "%.2g allowed)",
             c->object, c->vertex, channel_names[worst->channel], worst->actual[worst->channel],
             worst->expected[worst->channel], worst->error, worst->tolerance);
    return l;
}

static line describe_geometry(const vlit_comparison *found)
{
    line l;
    snprintf(l.text, sizeof l.text,
             "%" PRIu64 " wrong positions and %" PRIu64 " wrong normals; the worst used %.2g and "
             "%.2g of their rounding bounds",
             found->wrong_positions, found->wrong_normals, (double)found->largest_position_share,
             (double)found->largest_normal_share);
    return l;
}

static void print_channels(const char *label, const double values[8], FILE *stream)
{
    fprintf(stream, "      %-9s", label);
    for (int i = 0; i < 8; i++)
        fprintf(stream, "%s %.4f", i == 0 ? "  diffuse" : i == 4 ? "  specular" : "", values[i]);
    fputc('\n', stream);
}

void report_print_device(const report *r, FILE *stream)
{
    print_line(stream, "%s: %s (%s)", backend_name(r->device.backend), r->device.name,
               r->device.driver);
}

void report_print_check(const check *c, bool worst, FILE *stream)
{
    const vlit_comparison *found = &c->comparison;
    if (c->status > STATUS_DIFFERENT) {
        message_error(c->status, "%s", c->problem);
        return;
    }
    if (c->skipped) {
        print_styled(stream, STYLE_YELLOW, "SKIP");
        print_line(stream, "  %s: %s", c->name, c->problem);
        return;
    }
    print_styled(stream, c->status ? STYLE_RED : STYLE_GREEN, c->status ? "FAIL" : "PASS");
    print_line(stream, "  %s: %s%s", c->name, describe_counts(found).text,
               found->compared < found->vertices ? " (a sample; --all compares every one)" : "");
    if (c->problem[0])
        print_line(stream, "      %s", c->problem);
    if (found->wrong || (worst && found->compared)) {
        if (c->geometry)
            print_line(stream, "      %s", describe_geometry(found).text);
        print_line(stream, "      %s", describe_worst(c).text);
    }
    if (found->wrong) {
        print_channels("device", found->worst.actual, stream);
        print_channels("reference", found->worst.expected, stream);
    }
    fflush(stream);
}

void report_print_totals(const report *r, FILE *stream)
{
    const report_totals totals = report_total(r);
    fprintf(stream, "%zu passed, %zu failed", totals.passed, totals.failed);
    if (totals.errors)
        fprintf(stream, ", %zu could not be checked", totals.errors);
    if (totals.skipped)
        fprintf(stream, ", %zu skipped", totals.skipped);
    print_line(stream, "; %" PRIu64 " vertices compared, %" PRIu64 " on an edge", totals.compared,
               totals.on_edge);
}

/* ---- JUnit ---- */

static void write_attribute(const char *name, const char *value, FILE *stream)
{
    fprintf(stream, " %s=\"", name);
    escape_xml(stream, value);
    fputc('"', stream);
}

static void write_property(const char *name, const char *value, FILE *stream)
{
    fprintf(stream, "      <property name=\"%s\"", name);
    write_attribute("value", value, stream);
    fputs("/>\n", stream);
}

static void write_test_case(const report *r, const check *c, FILE *stream)
{
    fprintf(stream, "    <testcase classname=\"vlit.%s\"", r->kind);
    write_attribute("name", c->name, stream);
    fprintf(stream, " time=\"%.3f\">\n", c->seconds);
    if (c->skipped) {
        fputs("      <skipped", stream);
        write_attribute("message", c->problem, stream);
        fputs("/>\n", stream);
    } else if (c->status != STATUS_DONE) {
        const bool geometry = c->comparison.wrong_positions || c->comparison.wrong_normals;
        const line worst = geometry ? describe_geometry(&c->comparison) : describe_worst(c);
        fputs(c->status == STATUS_DIFFERENT ? "      <failure" : "      <error", stream);
        write_attribute("message", c->problem[0] ? c->problem : worst.text, stream);
        fputs("/>\n", stream);
    }
    if (c->comparison.compared)
        fprintf(stream, "      <system-out>%s\n%s%s%s</system-out>\n",
                describe_counts(&c->comparison).text, describe_worst(c).text,
                c->geometry ? "\n" : "", c->geometry ? describe_geometry(&c->comparison).text : "");
    fputs("    </testcase>\n", stream);
}

void report_write_junit(const report *r, FILE *stream)
{
    const report_totals totals = report_total(r);
    line counts;
    snprintf(counts.text, sizeof counts.text,
             "tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" time=\"%.3f\"",
             r->count, totals.failed, totals.errors, totals.skipped, totals.seconds);
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n"
            "  <testsuite name=\"vlit verify\" %s>\n    <properties>\n",
            counts.text, counts.text);
    write_property("vlit", vlit_version(), stream);
    write_property("backend", backend_name(r->device.backend), stream);
    write_property("device", r->device.name, stream);
    write_property("driver", r->device.driver, stream);
    if (r->device.backend == VLIT_BACKEND_VULKAN)
        write_property("vulkan", api_version_text(&r->device).text, stream);
    fputs("    </properties>\n", stream);
    for (size_t i = 0; i < r->count; i++)
        write_test_case(r, &r->checks[i], stream);
    fputs("  </testsuite>\n</testsuites>\n", stream);
}

/* ---- JSON. A null value, where memory ran out, makes each json_pack above it fail in turn. ----
 */

static json_t *text(const char *bytes)
{
    char *valid = escape_copy(bytes);
    json_t *value = json_string(valid);
    free(valid);
    return value;
}

/* JSON has no NaN or infinity, and a faulty device may give either. */
static json_t *number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *colors(const double v[8])
{
    return json_pack("{s[oooo] s[oooo]}", "diffuse", number(v[0]), number(v[1]), number(v[2]),
                     number(v[3]), "specular", number(v[4]), number(v[5]), number(v[6]),
                     number(v[7]));
}

static json_t *worst_json(const check *c)
{
    const vlit_difference *worst = &c->comparison.worst;
    if (!c->comparison.compared)
        return json_null();
    return json_pack("{sI sI ss so so so so so so}", "object", (json_int_t)c->object, "vertex",
                     (json_int_t)c->vertex, "channel", channel_names[worst->channel], "error",
                     number(worst->error), "tolerance", number(worst->tolerance), "actual",
                     colors(worst->actual), "expected", colors(worst->expected), "low",
                     colors(worst->low), "high", colors(worst->high));
}

static json_t *check_json(const check *c)
{
    static const char *const outcomes[] = {"passed", "failed", "error", "error"};
    const vlit_comparison *found = &c->comparison;
    return json_pack("{so ss so sI sI sI sI so so sf sI sI so so}", "name", text(c->name), "status",
                     outcomes[c->status], "message", c->problem[0] ? text(c->problem) : json_null(),
                     "vertices", (json_int_t)found->vertices, "compared",
                     (json_int_t)found->compared, "wrong", (json_int_t)found->wrong, "on_edge",
                     (json_int_t)found->on_edge, "largest_error", number(found->largest_error),
                     "worst", worst_json(c), "seconds", c->seconds, "wrong_positions",
                     (json_int_t)found->wrong_positions, "wrong_normals",
                     (json_int_t)found->wrong_normals, "largest_position_share",
                     number(found->largest_position_share), "largest_normal_share",
                     number(found->largest_normal_share));
}

static json_t *skip_json(const check *c)
{
    return json_pack("{so so}", "name", text(c->name), "message", text(c->problem));
}

static json_t *device_json(const vlit_device_info *device)
{
    const bool vulkan = device->backend == VLIT_BACKEND_VULKAN;
    return json_pack("{ss so so sb so}", "backend", backend_name(device->backend), "name",
                     text(device->name), "driver", text(device->driver), "gpu", device->gpu,
                     "vulkan", vulkan ? text(api_version_text(device).text) : json_null());
}

exit_status report_write_json(const report *r, FILE *stream)
{
    json_t *checks = json_array(), *skipped = json_array();
    bool whole = true;
    for (size_t i = 0; i < r->count; i++) {
        const check *c = &r->checks[i];
        whole &= (c->skipped ? json_array_append_new(skipped, skip_json(c))
                             : json_array_append_new(checks, check_json(c))) == 0;
    }
    json_t *document = json_pack("{si ss so sb so so}", "version", 1, "vlit", vlit_version(),
                                 "device", device_json(&r->device), "passed",
                                 !report_total(r).status, "checks", checks, "skipped", skipped);
    char *written = whole ? json_dumps(document, JSON_INDENT(2) | JSON_REAL_PRECISION(9)) : NULL;
    json_decref(document);
    if (!written)
        return message_out_of_memory();
    fprintf(stream, "%s\n", written);
    free(written);
    return STATUS_DONE;
}
