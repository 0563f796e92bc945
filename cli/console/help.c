#include "console/help.h"

#include "console/message.h"
#include "console/suggest.h"

#include <string.h>

enum {
    PAGE_WIDTH = 80,
    FLAG_COLUMN = 28,
    OVERVIEW_COLUMN = 23
};

const char help_summary[] = "Direct3D's fixed-function vertex lighting, on Vulkan or the processor";

const help_entry help_program_flags[] = {
    {"--help", "this, or after a command its flags and examples"},
    {"--version", "print the version"},
    {"--man-page", "print the manual page"},
    {"--bash-completion", "print the completion script for bash"},
    {0}};

const help_entry help_variables[] = {{"VLIT_DEVICE", "the default for --device"},
                                     {"VLIT_VALIDATE", "1 acts as --validate"},
                                     {"NO_COLOR", "anything but empty keeps messages plain"},
                                     {0}};

const help_entry help_statuses[] = {{"0", "done"},
                                    {"1", "the comparison failed"},
                                    {"2", "bad usage or input, or the output cannot be written"},
                                    {"3", "no usable device, or the device failed"},
                                    {0}};

flag_text help_flag_text(const flag *f)
{
    flag_text text;
    const char letter[] = {'-', f->letter, ',', ' ', '\0'};
    snprintf(text.term, sizeof text.term, "%s--%s%s%s", f->letter ? letter : "", f->name,
             f->value ? " " : "", f->value ? f->value : "");
    snprintf(text.meaning, sizeof text.meaning, "%s%s%s", f->help,
             f->repeats ? " (may be repeated)" : "", f->kind == FLAG_CHOICE ? ": " : "");
    if (f->kind == FLAG_CHOICE)
        append_choices(text.meaning, sizeof text.meaning, f->choices);
    return text;
}

/* The cursor is at column `indent` already. */
static void print_wrapped(const char *text, int indent)
{
    int column = indent;
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > PAGE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text == '\n')
            column = printf("\n\n%*s", indent, "") - 2;
        text += *text != '\0';
    }
    putchar('\n');
}

static void print_heading(const char *title)
{
    putchar('\n');
    print_styled(stdout, STYLE_BOLD, title);
    puts(":");
}

static void print_entry(const char *term, const char *meaning, int column)
{
    int used = printf("  %s", term);
    if (used + 2 > column)
        used = printf("\n") - 1;
    printf("%*s", column - used, "");
    print_wrapped(meaning, column);
}

static void print_entries(const char *title, const help_entry *entries)
{
    print_heading(title);
    for (; entries->term; entries++)
        print_entry(entries->term, entries->meaning, OVERVIEW_COLUMN);
}

static void print_example(const example *e)
{
    printf("  %s\n      ", e->line);
    print_wrapped(e->purpose, 6);
}

void help_overview(const command *const *commands)
{
    printf("vlit: %s\n\n", help_summary);
    print_styled(stdout, STYLE_BOLD, "Usage");
    puts(": vlit COMMAND [INPUT] [FLAG...]");
    print_heading("Commands");
    for (const command *const *cmd = commands; *cmd; cmd++)
        print_entry((*cmd)->name, (*cmd)->summary, OVERVIEW_COLUMN);
    print_entries("Flags", help_program_flags);
    print_entries("Environment", help_variables);
    print_entries("Exit status", help_statuses);
    print_heading("Examples");
    for (const command *const *cmd = commands; *cmd; cmd++)
        printf("  %s\n", (*cmd)->examples->line);
}

void help_command(const command *cmd)
{
    print_styled(stdout, STYLE_BOLD, "Usage");
    printf(": vlit %s %s\n\n", cmd->name, cmd->usage);
    print_wrapped(cmd->description, 0);
    for (const flag_group *const *group = cmd->groups; *group; group++) {
        print_heading((*group)->title);
        for (const flag *f = (*group)->flags; f->name; f++) {
            flag_text text = help_flag_text(f);
            print_entry(text.term, text.meaning, FLAG_COLUMN);
        }
    }
    print_heading("Examples");
    for (const example *e = cmd->examples; e->line; e++)
        print_example(e);
}
