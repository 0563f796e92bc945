/* What must hold after each fault. */
#include "faults/trial.h"
#include "support/check.h"

#include <stdio.h>
#include <string.h>

typedef struct sweep {
    trial trial;
    const trial_operation *operation;
    const char *call; /* that failed last */
    unsigned count;
} sweep;

static void require(const sweep *self, bool holds, const char *what, const char *message)
{
    if (!holds)
        fail_msg("%s, fault %u of kind %d, in %s: %s: %s", self->operation->name, self->count,
                 (int)self->trial.fault, self->call, what, message);
}

static bool is_right_code(const sweep *self, vlit_result result)
{
    if (self->trial.fault == SHIM_FAULT_LOSS || self->trial.fault == SHIM_FAULT_HANG)
        return result == VLIT_ERROR_LOST;
    if (result == VLIT_OK) /* vlit managed without, and the colours will show whether rightly */
        return true;
    if (self->trial.fault == SHIM_FAULT_UNKNOWN)
        return result == VLIT_ERROR_DEVICE ||
               (self->operation->opens && result == VLIT_ERROR_NO_DEVICE);
    return result == VLIT_ERROR_MEMORY;
}

static void check_report(const sweep *self, vlit_result result, const char *message)
{
    const char *cause = self->trial.fault == SHIM_FAULT_HOST_ALLOCATOR         ? "memory"
                        : self->trial.fault == SHIM_FAULT_HANG                 ? "timeout_seconds"
                        : strstr(self->call, "Memory") || self->call[1] != 'k' ? "emory"
                                                                               : self->call;
    require(self, is_right_code(self, result), vlit_result_name(result), message);
    if (result == VLIT_OK)
        require(self, message[0] == '\0', "a message without a failure", message);
    else
        require(self, strstr(message, cause), "the message does not name the cause", message);
}

static void close_cleanly(sweep *self)
{
    trial_close(&self->trial);
    test_assert_no_messages();
    const shim_census left = shim_take_census();
    if (left.objects > 0 || left.host_bytes > 0)
        print_error("%s leaks after a fault in %s\n", self->operation->name, self->call);
    shim_assert_clean();
}

static void bury(sweep *self)
{
    trial *lost = &self->trial;
    if (lost->context) {
        vlit_mesh *mesh = NULL;
        const uint64_t submissions = shim_calls("vkQueueSubmit");
        assert_refused(vlit_job_run(lost->context, &lost->scene.job, &test_error), VLIT_ERROR_LOST,
                       "lost");
        assert_refused(
            vlit_mesh_create(lost->context, &lost->scene.draws->vertices, 1, &mesh, &test_error),
            VLIT_ERROR_LOST, "lost");
        assert_int_equal(self->operation->attempt(lost, NULL), VLIT_ERROR_LOST);
        assert_int_equal(shim_calls("vkQueueSubmit"), submissions);
    }
    /* The layer objects if anything is destroyed that the device may still be using. */
    trial_close(lost);
    test_assert_no_messages();
    const bool in_place = shim_calls("vkGetMemoryHostPointer") > 0;
    require(self, in_place || shim_calls("millisecond of waiting") <= TRIAL_TIMEOUT_MILLISECONDS,
            "it waited too long", "");
    shim_recover();
    if (self->trial.fault == SHIM_FAULT_HANG)
        shim_reclaim();
    close_cleanly(self);
}

static void check_colors(sweep *self)
{
    if (self->operation->finish)
        self->operation->finish(&self->trial);
    test_compare(self->trial.context, &self->trial.scene.job);
}

static void succeed(sweep *self)
{
    vlit_error error = {0};
    require(self, self->operation->attempt(&self->trial, &error) == VLIT_OK,
            "the context is no longer usable", error.message);
    check_colors(self);
}

/* Gives false once no call is left to fail. */
static bool fail_next_call(sweep *self, vlit_result *result)
{
    vlit_error error = {0};
    if (!self->trial.context && !self->operation->opens)
        assert_ok(trial_open(&self->trial, &test_error));
    shim_clear_calls();
    shim_arm();
    *result = self->operation->attempt(&self->trial, &error);
    const char *call = shim_disarm();
    test_assert_no_messages();
    if (call) {
        self->call = call;
        self->count++;
        check_report(self, *result, error.message);
    } else {
        require(self, *result == VLIT_OK, "it fails without a fault", error.message);
    }
    /* Each new device compiles afresh, so only the last is made to light. */
    if (*result == VLIT_OK && (!call || self->trial.engine || !self->operation->opens))
        check_colors(self);
    if (*result == VLIT_ERROR_LOST)
        bury(self);
    return call != NULL;
}

/* While the context still has things to make. */
static void sweep_cold(sweep *self, bool afresh)
{
    shim_start_sweep(self->trial.fault);
    for (vlit_result result = VLIT_OK; fail_next_call(self, &result);) {
        if (afresh && result != VLIT_OK && self->trial.context)
            succeed(self);
        if (afresh || result == VLIT_OK || !self->trial.context)
            close_cleanly(self);
    }
}

/* Once it has them all. */
static void sweep_warm(sweep *self)
{
    shim_start_sweep(self->trial.fault);
    for (vlit_result result = VLIT_OK; fail_next_call(self, &result);) {
        if (!self->trial.context)
            assert_ok(trial_open(&self->trial, &test_error));
        if (result != VLIT_OK)
            succeed(self);
    }
}

unsigned trial_sweep(test_engine *engine, trial_target target, const trial_operation *operation,
                     shim_fault fault, bool afresh)
{
    shim_recover();
    shim_reclaim();
    shim_present(target.shape);
    sweep self = {{target, fault}, operation, "no call"};
    trial *tried = &self.trial;
    tried->scene = test_scene_create(operation->recipe);
    if (target.imported) {
        tried->engine = engine;
        tried->placed = placed_create(tried->engine, &tried->scene, PLACED_APART, true);
    }
    sweep_cold(&self, afresh);
    if (!operation->opens && self.count > 0 && (afresh || fault < SHIM_FAULT_LOSS))
        sweep_warm(&self);
    close_cleanly(&self);
    if (target.imported)
        placed_destroy(&tried->placed);
    test_scene_destroy(&tried->scene);
    return self.count;
}
