/* Libraries, functions, constants and library files. */
#include <unistd.h>

#include "shaders/support.h"

#define SAMPLE SOURCE_FOLDER "/version1.metallib"

static NSError *failure_of(NSString *source)
{
    NSError *error = nil;
    begin_capture();
    id<MTLLibrary> library = [DEVICE newLibraryWithSource:source options:nil error:&error];
    end_capture();
    assert_null(library);
    assert_true([error.domain isEqual:MTLLibraryErrorDomain]);
    return error;
}

static const char *text_of(NSError *error)
{
    return error.localizedDescription.UTF8String;
}

static id<MTLFunction> named(id<MTLLibrary> library, NSString *name)
{
    return [[library newFunctionWithName:name] autorelease];
}

TEST(options_give_macros_and_the_version)
{
    MTLCompileOptions *options = [[MTLCompileOptions new] autorelease];
    assert_true(options.fastMathEnabled);
    options.fastMathEnabled = NO;
    options.languageVersion = MTLLanguageVersion2_3;
    options.preprocessorMacros = @{@"NUMBER" : @7000, @"TEXT" : @"sizeof(\"$(x); `y`\")"};
    id<MTLLibrary> library = [[DEVICE
        newLibraryWithSource:@"#ifdef __FAST_MATH__\n#error\n#endif\n"
                              "namespace outer { [[kernel]] void filter(device uint &out) {\n"
                              "out = NUMBER + TEXT + __METAL_VERSION__; } }\n"
                              "vertex float4 second(void) { return 1.0h; }"
                     options:[[options copy] autorelease]
                       error:NULL] autorelease];
    assert_true([library.functionNames isEqual:(@[ @"outer::filter", @"second" ])]);
    assert_null(named(library, @"third"));
    id<MTLFunction> second = named(library, @"second");
    assert_int_equal(second.functionType, MTLFunctionTypeVertex);
    assert_string_equal(second.name.UTF8String, "second");
    assert_ptr_equal(second.device, DEVICE);
    assert_int_equal(result_of(named(library, @"outer::filter")), 7000 + 10 + 230);
    REFUSED_ZERO([DEVICE newComputePipelineStateWithFunction:second error:NULL], "newCompute",
                 "not a kernel function");

    NSDictionary *bad[] = { @{@"-o" : @1}, @{@"A" : @"1\n2"}, @{@"A" : @[]} };
    const char *causes[] = {"not an identifier", "more than one line", "neither a string"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        options.preprocessorMacros = bad[i];
        REFUSED_ZERO([DEVICE newLibraryWithSource:@"" options:options error:NULL], "newLibrary",
                     causes[i]);
    }
}

TEST(errors_give_the_line_of_the_source)
{
    NSError *error =
        failure_of(@"#include <metal_stdlib>\nstruct S {\n float a [[flat]];\n};\n"
                    "kernel void k(device float *p [[buffer(0)]]) {\n p[0] = nothing;\n}");
    assert_int_equal(error.code, MTLLibraryErrorCompileFailure);
    expect_part(text_of(error), "program_source:6: error: use of undeclared identifier 'nothing'");
    expect_part(text_of(failure_of(@"\n\nvoid f() {\n(]}")),
                "program_source:4: error: this bracket");
    expect_part(text_of(failure_of(@"\nvoid f() {")),
                "program_source:2: error: this bracket is never");
    expect_part(text_of(failure_of(@"\n#include \"absent.h\"")), "program_source:2");
    REFUSED_ZERO([DEVICE newLibraryWithSource:@"#error unheard" options:nil error:NULL],
                 "newLibrary", "unheard");
    REFUSED_ZERO([DEVICE newLibraryWithSource:nil options:nil error:NULL], "newLibrary",
                 "the source");
}

TEST(what_is_not_built_is_refused_by_name)
{
    static const char *const cases[][2] = {
        {"#include <metal_raytracing>", "not support ray tracing"},
        {"[[mesh]] void m() {}", "not support mesh shaders"},
        {"[[patch(quad, 4)]] vertex float4 v() { return 0; }", "not support tessellation"},
        {"kernel void t(metal::imageblock<int> b) {}", "not support tile shaders"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_part(text_of(failure_of(@(cases[i][0]))), cases[i][1]);
    id<MTLLibrary> library = compile(
        @"struct A { metal::texture2d<float> t; };\n"
         "kernel void arguments(constant A &a [[buffer(0)]]) {}\n"
         "kernel void origin(uint o [[grid_origin]]) {}\n"
         "kernel void twice(device int *a [[buffer(1)]], device int *b [[buffer(1)]]) {}\n"
         "kernel void large(device int *a) { int big[1 << 20]; big[*a] = 1; *a = big[a[1]]; }");
    static const char *const kernels[][2] = {{"arguments", "an argument buffer"},
                                             {"origin", "[[grid_origin]]"},
                                             {"twice", "shares buffer index 1"},
                                             {"large", "stack frame size"}};
    for (size_t i = 0; i < COUNT_OF(kernels); i++)
        REFUSED_ZERO([DEVICE newComputePipelineStateWithFunction:named(library, @(kernels[i][0]))
                                                           error:NULL],
                     "newCompute", kernels[i][1]);
}

TEST(limits_and_a_missing_compiler_get_clear_errors)
{
    char *large = calloc(5 << 20, 1);
    memset(large, ' ', (4 << 20) + 1);
    expect_part(text_of(failure_of(@(large))), "the limit is 4194304");
    free(large);
    setenv("HOSTMETAL_COMPILE_TIMEOUT_MS", "1", 1);
    expect_part(text_of(failure_of(@"#error slow")), "took more than 1 ms");
    setenv("HOSTMETAL_COMPILE_TIMEOUT_MS", "soon", 1);
    expect_part(text_of(failure_of(@"#error slow")), "not a whole number");
    unsetenv("HOSTMETAL_COMPILE_TIMEOUT_MS");
    setenv("HOSTMETAL_CLANG", "no-such-clang", 1);
    expect_part(text_of(failure_of(@"")), "install the package clang");
    assert_non_null([[DEVICE newLibraryWithFile:@SAMPLE error:NULL] autorelease]);
    unsetenv("HOSTMETAL_CLANG");
}

TEST(function_constants_specialize_a_function)
{
    id<MTLLibrary> library = compile(@"enum { FIRST = 3 };\n"
                                      "constant int a [[function_constant(FIRST)]];\n constant "
                                      "half2 b [[function_constant(4)]];\n"
                                      "constant bool c [[function_constant(5)]];\n constant float "
                                      "unused [[function_constant(6)]];\n"
                                      "constant bool has_c = is_function_constant_defined(c) && "
                                      "c;\n constant float idle = unused * 2;\n"
                                      "kernel void k(device int &out [[buffer(0)]], device int "
                                      "&more [[buffer(1), function_constant(has_c)]])\n"
                                      "{ out = a * b.y + (has_c ? more : 0); }");
    MTLFunctionConstantValues *values = [[MTLFunctionConstantValues new] autorelease];
    id<MTLFunction> (^specialized)(void) = ^{
      return [[library newFunctionWithName:@"k" constantValues:values error:NULL] autorelease];
    };
    [values setConstantValues:(int[]){1, 2} type:MTLDataTypeInt withRange:NSMakeRange(2, 2)];
    REFUSED_ZERO([DEVICE newComputePipelineStateWithFunction:specialized() error:NULL],
                 "newCompute", "constant b, which has no value");
    [values setConstantValue:(uint16_t[]){0, 0x4500} type:MTLDataTypeHalf2 withName:@"b"];
    [values setConstantValue:&(int){1} type:MTLDataTypeInt withName:@"\"}, not code\n"];
    [values setConstantValue:&(int){-7} type:MTLDataTypeInt atIndex:3];
    id<MTLFunction> function = specialized();
    [values reset];
    assert_int_equal((int32_t)result_of(function), -35);
    [values setConstantValue:&(float){1} type:MTLDataTypeFloat atIndex:3];
    REFUSED_ZERO([DEVICE newComputePipelineStateWithFunction:specialized() error:NULL],
                 "newCompute", "another type");
    REFUSED([values setConstantValue:"" type:MTLDataTypeNone atIndex:0], "setConstant",
            "not a scalar");
    NSError *error = nil;
    assert_null([library newFunctionWithName:@"other" constantValues:values error:&error]);
    assert_int_equal(error.code, MTLLibraryErrorFunctionNotFound);
    REFUSED_ZERO([library newFunctionWithName:@"k" constantValues:nil error:NULL], "newFunction",
                 "constant values");
}

static id<MTLLibrary> open_bytes(const void *bytes, size_t size, NSError **error)
{
    dispatch_data_t data =
        dispatch_data_create(bytes, size, NULL, DISPATCH_DATA_DESTRUCTOR_DEFAULT);
    id<MTLLibrary> library = [[DEVICE newLibraryWithData:data error:error] autorelease];
    dispatch_release(data);
    return library;
}

TEST(a_stored_library_of_version_1_opens_in_every_way)
{
    NSData *sample = [NSData dataWithContentsOfFile:@SAMPLE];
    id<MTLLibrary> library = open_bytes(sample.bytes, sample.length, NULL);
    assert_int_equal(result_of(named(library, @"first")), 314);
    assert_int_equal(result_of(named(library, @"second")), 42);
    library = [[DEVICE newLibraryWithURL:[NSURL fileURLWithPath:@SAMPLE] error:NULL] autorelease];
    assert_int_equal(library.functionNames.count, 2);

    const char *path =
        [NSBundle.mainBundle.resourcePath stringByAppendingPathComponent:@"default.metallib"]
            .UTF8String;
    unlink(path);
    begin_capture();
    assert_null([DEVICE newDefaultLibrary]);
    expect_part(end_capture(), "there is no default.metallib");
    assert_int_equal(symlink(SAMPLE, path), 0);
    assert_non_null(named([[DEVICE newDefaultLibrary] autorelease], @"first"));
    assert_non_null(named([[DEVICE newDefaultLibraryWithBundle:NSBundle.mainBundle
                                                         error:NULL] autorelease],
                          @"first"));
    unlink(path);
}

TEST(a_function_calls_into_other_files_of_its_library)
{
    id<MTLLibrary> library = [[DEVICE newLibraryWithFile:@SOURCE_FOLDER "/linked.metallib"
                                                   error:NULL] autorelease];
    assert_int_equal(result_of(named(library, @"caller")), 2 * (20 + 1));
    REFUSED_ZERO([DEVICE newComputePipelineStateWithFunction:named(library, @"stranded")
                                                       error:NULL],
                 "newCompute", "undefined symbol");
}

TEST(other_files_are_not_loaded)
{
    NSError *error = nil;
    assert_null([DEVICE newLibraryWithFile:@"/no/such.metallib" error:&error]);
    assert_int_equal(error.code, MTLLibraryErrorFileNotFound);
    REFUSED_ZERO(open_bytes("MTLB\1\x80\2\0", 8, &error), "newLibraryWithData", "Apple's compiler");
    assert_int_equal(error.code, MTLLibraryErrorUnsupported);
    REFUSED_ZERO(open_bytes("vkmetal library 2\n", 18, &error), "newLibraryWithData", "version 2");
    REFUSED_ZERO([DEVICE newLibraryWithURL:nil error:NULL], "newLibraryWithURL", "has no path");

    NSData *sample = [NSData dataWithContentsOfFile:@SAMPLE];
    char bytes[1024];
    memcpy(bytes, sample.bytes, sample.length);
    for (size_t i = 0; i < sample.length; i++) {
        assert_null(open_bytes(bytes, i, &error));
        bytes[i] ^= 0x40;
        assert_null(open_bytes(bytes, sample.length, &error));
        bytes[i] ^= 0x40;
    }
    expect_part(text_of(error), "damaged");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(options_give_macros_and_the_version),
        CHECKED_TEST(errors_give_the_line_of_the_source),
        CHECKED_TEST(what_is_not_built_is_refused_by_name),
        CHECKED_TEST(limits_and_a_missing_compiler_get_clear_errors),
        CHECKED_TEST(function_constants_specialize_a_function),
        CHECKED_TEST(a_stored_library_of_version_1_opens_in_every_way),
        CHECKED_TEST(a_function_calls_into_other_files_of_its_library),
        CHECKED_TEST(other_files_are_not_loaded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
