#include "reports/report.h"

#include "console/message.h"

/* The earlier file is read first, so that an output which would replace it is refused at once. */
exit_status bench_report_open(bench_report *report)
{
    const exit_status status =
        report->earlier_path ? earlier_load(report->earlier_path, &report->earlier) : STATUS_DONE;
    return !status && report->json_path ? output_open(&report->json, report->json_path) : status;
}

exit_status bench_report_finish(bench_report *report, exit_status status,
                                const result_list *results)
{
    FILE *text = report->json_path && output_is_stdout(report->json_path) ? stderr : stdout;
    if (!status) {
        results_print(text, results);
        fflush(text);
    }
    if (!status && report->json.stream)
        status = results_write_json(report->json.stream, results);
    status = output_close(&report->json, validation_status(status));
    if (!status)
        status = results_verdict(results);
    if (!status && report->earlier)
        status = earlier_compare(report->earlier, results, report->threshold, text);
    earlier_destroy(report->earlier);
    return status;
}
