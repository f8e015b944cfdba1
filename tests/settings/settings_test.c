#include <iconv.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/unit_test.h"
#include "settings/table.h"

#define FILE_NAME "vk_layer_settings.txt"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static struct settings settings;
static char complaints[4096];

static int start_unconfigured(void **state)
{
    for (size_t i = 0; i < setting_count; i++)
        unsetenv(setting_table[i].variable);
    unsetenv("VK_LAYER_SETTINGS_PATH");
    unsetenv("XDG_DATA_HOME");
    setenv("HOME", ".", 1);
    return enter_empty_folder(state);
}

static void write_bytes(const char *path, const char *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

static void write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

static void write_encoded(const char *encoding, const char *text)
{
    char bytes[1024], *in = (char *)text, *out = bytes;
    size_t in_left = strlen(text), out_left = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    write_bytes(FILE_NAME, bytes, sizeof bytes - out_left);
}

/* Reads every source into `settings`, and what that prints into `complaints`. */
static void load_with(const VkLayerSettingEXT *given, uint32_t count)
{
    static const char *const vuids[] = {"VUID-Thing-pNext-06791", "VUID-Thing-sType-unique"};
    VkLayerSettingsCreateInfoEXT chained = {
        .sType = VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT,
        .settingCount = count,
        .pSettings = given,
    };
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pNext = &chained};
    settings_finish(&settings);

    FILE *log = tmpfile();
    assert_non_null(log);
    int original = dup(STDERR_FILENO);
    dup2(fileno(log), STDERR_FILENO);
    VkResult result = settings_init(&settings, &info);
    settings_check_mute(&settings, vuids, COUNT_OF(vuids));
    dup2(original, STDERR_FILENO);
    close(original);
    rewind(log);
    complaints[fread(complaints, 1, sizeof complaints - 1, log)] = '\0';
    fclose(log);
    assert_int_equal(result, VK_SUCCESS);
}

static void load(void)
{
    load_with(NULL, 0);
}

static void expect_complaint(const char *part)
{
    expect_part(complaints, part);
}

static void expect_dump(const char *expected)
{
    assert_string_equal(complaints, "");
    assert_non_null(settings.dump);
    assert_string_equal(settings.dump, expected);
}

static VkLayerSettingEXT strings(const char *name, uint32_t count, const char *const *values)
{
    return (VkLayerSettingEXT){VKMETAL_LAYER_NAME, name, VK_LAYER_SETTING_TYPE_STRING_EXT, count,
                               values};
}

static bool is_set(const struct setting *setting)
{
    const char *member = (const char *)&settings + setting->offset;
    return setting->kind == SETTING_SWITCH ? *(const bool *)member : *(char *const *)member != NULL;
}

static void expect_only(const struct setting *setting)
{
    assert_string_equal(complaints, "");
    for (size_t i = 0; i < setting_count; i++)
        assert_int_equal(is_set(&setting_table[i]), &setting_table[i] == setting);
}

static void everything_is_off_by_default(void **state)
{
    (void)state;
    load();
    expect_only(NULL);
}

static void every_source_sets_every_setting(void **state)
{
    (void)state;
    for (size_t i = 0; i < setting_count; i++) {
        const struct setting *setting = &setting_table[i];
        const char *value = setting->kind == SETTING_SWITCH ? "true" : "06791";
        VkLayerSettingEXT given = strings(setting->key, 1, &value);
        load_with(&given, 1);
        expect_only(setting);

        char line[100];
        snprintf(line, sizeof line, "vkmetal_interop.%s = %s\n", setting->key, value);
        write_text(FILE_NAME, line);
        load();
        expect_only(setting);
        remove(FILE_NAME);

        setenv(setting->variable, value, 1);
        load();
        expect_only(setting);
        unsetenv(setting->variable);
    }
}

static void the_environment_beats_the_file_which_beats_the_program(void **state)
{
    (void)state;
    VkLayerSettingEXT given = strings("dump", 1, &(const char *){"program"});
    write_text(FILE_NAME, "vkmetal_interop.dump = file");
    setenv("VKMETAL_DUMP", "", 1);
    load_with(&given, 1);
    expect_dump("file");
    setenv("VKMETAL_DUMP", "environment", 1);
    load_with(&given, 1);
    expect_dump("environment");
}

static void a_switch_takes_the_usual_words(void **state)
{
    (void)state;
    static const char *const words[] = {"0", "1", "FALSE", "True", "off", "ON", "No", "yes"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        write_text(FILE_NAME, i % 2 ? "vkmetal_interop.trace=0" : "vkmetal_interop.trace=1");
        setenv("VKMETAL_TRACE", words[i], 1);
        load();
        assert_string_equal(complaints, "");
        assert_int_equal(settings.trace, i % 2);
    }
}

static void the_file_may_be_in_any_unicode_encoding(void **state)
{
    (void)state;
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    static const char text[] = BYTE_ORDER_MARK "vkmetal_interop.dump = é/画/🎞\r\n";
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        write_encoded(encodings[i], text);
        load();
        expect_dump("é/画/🎞");
        write_encoded(encodings[i], text + strlen(BYTE_ORDER_MARK));
        load();
        expect_dump("é/画/🎞");
    }
}

static void the_file_may_be_typed_in_any_style(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "vkmetal_interop.dump=my frames#1",
        "\n\n \tVKMetal_Interop.DUMP\t =  my frames#1 \t\n\n",
        "# comment\rvkmetal_interop.dump = my frames#1\r# vkmetal_interop.dump = old\r",
        "# Latin-1: \xE9\nvkmetal_interop.dump = my frames#1 # comment\n",
        "vkmetal_interop.dump\xC2\xA0=\xC2\xA0my frames#1\xE2\x80\x8B\n",
        "vkmetal_interop.dump = \"my frames#1\"  # comment\n",
        "khronos_validation.dump = theirs\nvkmetal_interop.dump = 'my frames#1'\nstray words\n",
        "vkmetal_interop.dump = first\nvkmetal_interop.dump = my frames#1\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        write_text(FILE_NAME, texts[i]);
        load();
        expect_dump("my frames#1");
    }
}

static void a_bad_line_is_named_and_the_rest_is_read(void **state)
{
    (void)state;
    write_text(FILE_NAME, "vkmetal_interop.trase = 1\r\n"
                          "vkmetal_interop.trace = maybe\r\n"
                          "vkmetal_interop.trace\r\n"
                          "vkmetal.trace = 1\r\n"
                          "vkmetal_interop.dump = caf\xE9\r\n"
                          "vkmetal_interop.share_all = 1\r\n");
    load();
    expect_complaint(":1: unknown setting \"trase\"; the settings are share_all, force_mirror,");
    expect_complaint(":2: trace cannot be \"maybe\"; use true, false,");
    expect_complaint(":3: no \"=\"");
    expect_complaint(":4: write it as vkmetal_interop.NAME = VALUE");
    expect_complaint(":5: the value of dump is not Unicode; save the file as UTF-8");
    assert_false(settings.trace || settings.dump);
    assert_true(settings.share_all);
}

static void a_file_that_is_no_text_or_too_large_is_ignored_with_a_message(void **state)
{
    (void)state;
    static const char binary[] = "vkmetal_interop.trace = 1\n\0\1";
    write_bytes(FILE_NAME, binary, sizeof binary);
    load();
    expect_complaint("ignored: not UTF-8, UTF-16 or UTF-32 text");
    assert_false(settings.trace);
    assert_int_equal(truncate(FILE_NAME, (16 << 20) + 1), 0);
    load();
    expect_complaint("ignored: File too large");
}

static void the_file_is_found_where_khronos_layers_look(void **state)
{
    (void)state;
    static const char *const folders[] = {"named", ".local", ".local/share", ".local/share/vulkan",
                                          ".local/share/vulkan/settings.d"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        assert_int_equal(mkdir(folders[i], 0700), 0);
    write_text(FILE_NAME, "vkmetal_interop.dump = local");
    write_text("named/" FILE_NAME, "vkmetal_interop.dump = folder");
    write_text("other.txt", "vkmetal_interop.dump = file");

    setenv("VK_LAYER_SETTINGS_PATH", "absent", 1);
    load();
    expect_complaint("VK_LAYER_SETTINGS_PATH: cannot read absent");
    setenv("VK_LAYER_SETTINGS_PATH", "named", 1);
    load();
    expect_dump("folder");
    setenv("VK_LAYER_SETTINGS_PATH", "other.txt", 1);
    load();
    expect_dump("file");
    write_text(".local/share/vulkan/settings.d/" FILE_NAME, "vkmetal_interop.dump = configurator");
    load();
    expect_dump("configurator");
    setenv("HOME", "absent", 1);
    setenv("XDG_DATA_HOME", ".local/share", 1);
    load();
    expect_dump("configurator");
}

static void an_unknown_variable_is_named_with_the_valid_ones(void **state)
{
    (void)state;
    setenv("VKMETAL_SHAREALL", "1", 1);
    load();
    unsetenv("VKMETAL_SHAREALL");
    expect_complaint("VKMETAL_SHAREALL: unknown setting \"SHAREALL\"; the settings are share_all");
}

static void structures_carry_booleans_and_lists_and_other_layers_settings(void **state)
{
    (void)state;
    const VkBool32 on = VK_TRUE;
    const VkLayerSettingEXT given[] = {
        {VKMETAL_LAYER_NAME, "trace", VK_LAYER_SETTING_TYPE_BOOL32_EXT, 1, &on},
        {"VK_LAYER_other", "share_all", VK_LAYER_SETTING_TYPE_BOOL32_EXT, 1, &on},
        strings("mute", 2, (const char *[]){"06791", "sType-unique"}),
    };
    load_with(given, COUNT_OF(given));
    assert_string_equal(complaints, "");
    assert_true(settings.trace);
    assert_false(settings.share_all);
    assert_string_equal(settings.mute, "06791,sType-unique");
}

static void a_bad_structure_is_named_and_skipped(void **state)
{
    (void)state;
    const VkLayerSettingEXT given[] = {
        {VKMETAL_LAYER_NAME, "trace", VK_LAYER_SETTING_TYPE_FLOAT32_EXT, 1, &(float){1}},
        strings("trace", 1, NULL),
        strings("dump", 2, (const char *[]){"a", "b"}),
        strings("mute", 1, (const char *[]){NULL}),
        strings(NULL, 0, NULL),
    };
    load_with(given, COUNT_OF(given));
    expect_complaint("trace cannot have type 5; use VK_LAYER_SETTING_TYPE_BOOL32_EXT");
    expect_complaint("pValues of trace is NULL");
    expect_complaint("dump takes one value, not 2");
    expect_complaint("value 0 of mute is NULL");
    expect_complaint("unknown setting \"\"");
    assert_false(settings.trace || settings.dump || settings.mute);
    load_with(NULL, 1);
    expect_complaint("pSettings is NULL");
}

static void a_rule_is_muted_by_its_whole_name_or_an_ending_after_a_hyphen(void **state)
{
    (void)state;
    setenv("VKMETAL_MUTE", " vuid-thing-stype-unique, 06791;6792", 1);
    load();
    assert_true(settings_mutes(&settings, "VUID-Thing-sType-unique"));
    assert_true(settings_mutes(&settings, "VUID-Thing-pNext-06791"));
    assert_false(settings_mutes(&settings, "VUID-Other-sType-unique"));
    assert_false(settings_mutes(&settings, "VUID-Thing-pNext-06792"));
    expect_complaint("\"6792\" names no rule");
    assert_null(strstr(complaints, "\"06791\""));
}

static void a_path_may_start_with_a_tilde_in_every_source(void **state)
{
    (void)state;
    setenv("HOME", "/home/folder", 1);
    const char *value = "~/from code";
    VkLayerSettingEXT given = strings("dump", 1, &value);
    load_with(&given, 1);
    expect_dump("/home/folder/from code");

    write_text(FILE_NAME, "vkmetal_interop.dump = \"~\"\nvkmetal_interop.report_file = ~/report");
    load();
    expect_dump("/home/folder");
    assert_string_equal(settings.report_file, "/home/folder/report");

    static const char *const literal[] = {"~no such user/frames", "./~", "frames/~/more"};
    for (size_t i = 0; i < COUNT_OF(literal); i++) {
        setenv("VKMETAL_DUMP", literal[i], 1);
        load();
        expect_dump(literal[i]);
    }
}

static void a_tilde_is_the_accounts_home_folder_when_the_variable_is_not_set(void **state)
{
    (void)state;
    unsetenv("HOME");
    setenv("VKMETAL_DUMP", "~", 1);
    load();
    const struct passwd *account = getpwuid(geteuid());
    if (account)
        expect_dump(account->pw_dir);
    else
        expect_complaint("there is no home folder");
}

static void the_settings_files_own_path_may_start_with_a_tilde(void **state)
{
    (void)state;
    write_text("named.txt", "vkmetal_interop.dump = found");
    setenv("VK_LAYER_SETTINGS_PATH", "~/named.txt", 1);
    load();
    expect_dump("found");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, start_unconfigured, remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(everything_is_off_by_default),
        TEST(every_source_sets_every_setting),
        TEST(the_environment_beats_the_file_which_beats_the_program),
        TEST(a_switch_takes_the_usual_words),
        TEST(the_file_may_be_in_any_unicode_encoding),
        TEST(the_file_may_be_typed_in_any_style),
        TEST(a_bad_line_is_named_and_the_rest_is_read),
        TEST(a_file_that_is_no_text_or_too_large_is_ignored_with_a_message),
        TEST(the_file_is_found_where_khronos_layers_look),
        TEST(a_path_may_start_with_a_tilde_in_every_source),
        TEST(a_tilde_is_the_accounts_home_folder_when_the_variable_is_not_set),
        TEST(the_settings_files_own_path_may_start_with_a_tilde),
        TEST(an_unknown_variable_is_named_with_the_valid_ones),
        TEST(structures_carry_booleans_and_lists_and_other_layers_settings),
        TEST(a_bad_structure_is_named_and_skipped),
        TEST(a_rule_is_muted_by_its_whole_name_or_an_ending_after_a_hyphen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
