/* The attachments that describe a picture, and what follows from them. */
#include "coregraphics/color_space.h"
#include "corevideo/buffer.h"
#include "foundation/number.h"
#include "foundation/string.h"

enum {
    UNSPECIFIED_CODE = 2
};

#define NAME(name, text) STRING_CONSTANT(CFStringRef, kCVImageBuffer##name, text)
NAME(CGColorSpaceKey, "CGColorSpace");
NAME(CleanApertureKey, "CVCleanAperture");
NAME(CleanApertureWidthKey, "Width");
NAME(CleanApertureHeightKey, "Height");
NAME(CleanApertureHorizontalOffsetKey, "HorizontalOffset");
NAME(CleanApertureVerticalOffsetKey, "VerticalOffset");
NAME(PixelAspectRatioKey, "CVPixelAspectRatio");
NAME(PixelAspectRatioHorizontalSpacingKey, "HorizontalSpacing");
NAME(PixelAspectRatioVerticalSpacingKey, "VerticalSpacing");
NAME(FieldCountKey, "CVFieldCount");
NAME(FieldDetailKey, "CVFieldDetail");
NAME(FieldDetailTemporalTopFirst, "TemporalTopFirst");
NAME(FieldDetailTemporalBottomFirst, "TemporalBottomFirst");
NAME(FieldDetailSpatialFirstLineEarly, "SpatialFirstLineEarly");
NAME(FieldDetailSpatialFirstLineLate, "SpatialFirstLineLate");
NAME(GammaLevelKey, "CVImageBufferGammaLevel");
NAME(ICCProfileKey, "CVImageBufferICCProfile");
NAME(MasteringDisplayColorVolumeKey, "MasteringDisplayColorVolume");
NAME(ContentLightLevelInfoKey, "ContentLightLevelInfo");
NAME(AmbientViewingEnvironmentKey, "AmbientViewingEnvironment");
NAME(AlphaChannelIsOpaque, "AlphaChannelIsOpaque");
NAME(AlphaChannelModeKey, "AlphaChannelMode");
NAME(AlphaChannelMode_StraightAlpha, "StraightAlpha");
NAME(AlphaChannelMode_PremultipliedAlpha, "PremultipliedAlpha");
NAME(YCbCrMatrixKey, "CVImageBufferYCbCrMatrix");
NAME(YCbCrMatrix_ITU_R_709_2, "ITU_R_709_2");
NAME(YCbCrMatrix_ITU_R_601_4, "ITU_R_601_4");
NAME(YCbCrMatrix_SMPTE_240M_1995, "SMPTE_240M_1995");
NAME(YCbCrMatrix_ITU_R_2020, "ITU_R_2020");
NAME(ColorPrimariesKey, "CVImageBufferColorPrimaries");
NAME(ColorPrimaries_ITU_R_709_2, "ITU_R_709_2");
NAME(ColorPrimaries_EBU_3213, "EBU_3213");
NAME(ColorPrimaries_SMPTE_C, "SMPTE_C");
NAME(ColorPrimaries_P22, "P22");
NAME(ColorPrimaries_DCI_P3, "DCI_P3");
NAME(ColorPrimaries_P3_D65, "P3_D65");
NAME(ColorPrimaries_ITU_R_2020, "ITU_R_2020");
NAME(TransferFunctionKey, "CVImageBufferTransferFunction");
NAME(TransferFunction_ITU_R_709_2, "ITU_R_709_2");
NAME(TransferFunction_SMPTE_240M_1995, "SMPTE_240M_1995");
NAME(TransferFunction_UseGamma, "UseGamma");
NAME(TransferFunction_sRGB, "IEC_sRGB");
NAME(TransferFunction_ITU_R_2020, "ITU_R_2020");
NAME(TransferFunction_SMPTE_ST_428_1, "SMPTE_ST_428_1");
NAME(TransferFunction_SMPTE_ST_2084_PQ, "SMPTE_ST_2084_PQ");
NAME(TransferFunction_ITU_R_2100_HLG, "ITU_R_2100_HLG");
NAME(TransferFunction_Linear, "Linear");
NAME(ChromaLocationTopFieldKey, "CVImageBufferChromaLocationTopField");
NAME(ChromaLocationBottomFieldKey, "CVImageBufferChromaLocationBottomField");
NAME(ChromaLocation_Left, "Left");
NAME(ChromaLocation_Center, "Center");
NAME(ChromaLocation_TopLeft, "TopLeft");
NAME(ChromaLocation_Top, "Top");
NAME(ChromaLocation_BottomLeft, "BottomLeft");
NAME(ChromaLocation_Bottom, "Bottom");
NAME(ChromaLocation_DV420, "DV420");

/* A number in the dictionary that is attached under `group`. */
static double attached_number(CVImageBufferRef image, CFStringRef group, CFStringRef key,
                              double fallback)
{
    CFDictionaryRef numbers = CVBufferCopyAttachment(image, group, NULL);
    CFNumberRef number =
        object_is(numbers, &dictionary_class) ? CFDictionaryGetValue(numbers, key) : NULL;
    if (object_is(number, &number_class))
        CFNumberGetValue(number, kCFNumberDoubleType, &fallback);
    object_release(numbers);
    return fallback;
}

CGSize CVImageBufferGetEncodedSize(CVImageBufferRef image)
{
    return require_video_buffer(THIS_FUNCTION, image)
               ? CGSizeMake((CGFloat)image->width, (CGFloat)image->height)
               : CGSizeZero;
}

#define APERTURE(name, fallback)                                                                   \
    attached_number(image, kCVImageBufferCleanApertureKey, kCVImageBufferCleanAperture##name##Key, \
                    fallback)

/* The aperture's offsets are from the centre, to the right and down. */
CGRect CVImageBufferGetCleanRect(CVImageBufferRef image)
{
    if (!require_video_buffer(THIS_FUNCTION, image))
        return CGRectZero;
    const CGSize whole = CVImageBufferGetEncodedSize(image);
    const CGFloat width = APERTURE(Width, whole.width), height = APERTURE(Height, whole.height);
    return CGRectMake((whole.width - width) / 2 + APERTURE(HorizontalOffset, 0),
                      (whole.height - height) / 2 - APERTURE(VerticalOffset, 0), width, height);
}

CGSize CVImageBufferGetDisplaySize(CVImageBufferRef image)
{
    if (!require_video_buffer(THIS_FUNCTION, image))
        return CGSizeZero;
    const double across = attached_number(image, kCVImageBufferPixelAspectRatioKey,
                                          kCVImageBufferPixelAspectRatioHorizontalSpacingKey, 1),
                 down = attached_number(image, kCVImageBufferPixelAspectRatioKey,
                                        kCVImageBufferPixelAspectRatioVerticalSpacingKey, 1);
    CGSize size = CVImageBufferGetCleanRect(image).size;
    if (across > 0 && down > 0)
        size.width = size.width * across / down;
    return size;
}

CGColorSpaceRef CVImageBufferGetColorSpace(CVImageBufferRef image)
{
    CFTypeRef space = CVBufferGetAttachment(image, kCVImageBufferCGColorSpaceKey, NULL);
    return object_is(space, &color_space_class) ? (CGColorSpaceRef)space : NULL;
}

#define SPACE(primaries, transfer, name)                                                           \
    {                                                                                              \
        &kCVImageBufferColorPrimaries_##primaries, &kCVImageBufferTransferFunction_##transfer,     \
            &kCGColorSpace##name                                                                   \
    }

static const struct {
    const CFStringRef *primaries, *transfer, *name;
} named_spaces[] = {
    SPACE(ITU_R_709_2, ITU_R_709_2, ITUR_709),
    SPACE(ITU_R_709_2, sRGB, SRGB),
    SPACE(ITU_R_709_2, Linear, LinearSRGB),
    SPACE(P3_D65, sRGB, DisplayP3),
    SPACE(P3_D65, Linear, LinearDisplayP3),
    SPACE(P3_D65, SMPTE_ST_2084_PQ, DisplayP3_PQ),
    SPACE(P3_D65, ITU_R_2100_HLG, DisplayP3_HLG),
    SPACE(ITU_R_2020, ITU_R_709_2, ITUR_2020),
    SPACE(ITU_R_2020, ITU_R_2020, ITUR_2020),
    SPACE(ITU_R_2020, Linear, LinearITUR_2020),
    SPACE(ITU_R_2020, SMPTE_ST_2084_PQ, ITUR_2100_PQ),
    SPACE(ITU_R_2020, ITU_R_2100_HLG, ITUR_2100_HLG),
};

CGColorSpaceRef CVImageBufferCreateColorSpaceFromAttachments(CFDictionaryRef attachments)
{
    if (!require_class(THIS_FUNCTION, attachments, &dictionary_class, "the attachments"))
        return NULL;
    CFTypeRef gamut = CFDictionaryGetValue(attachments, kCVImageBufferColorPrimariesKey),
              curve = CFDictionaryGetValue(attachments, kCVImageBufferTransferFunctionKey);
    for (size_t i = 0; i < sizeof(named_spaces) / sizeof(*named_spaces); i++) {
        if (object_equals(*named_spaces[i].primaries, gamut) &&
            object_equals(*named_spaces[i].transfer, curve))
            return CGColorSpaceCreateWithName(*named_spaces[i].name);
    }
    return NULL;
}

Boolean CVImageBufferIsFlipped(CVImageBufferRef image)
{
    return require_video_buffer(THIS_FUNCTION, image);
}

/* A table ends with an empty row. A name's first row has its own code. */
struct code_point {
    int code;
    const CFStringRef *name;
};

static CFStringRef name_for(const struct code_point *row, int code)
{
    while (row->name && row->code != code)
        row++;
    return row->name ? *row->name : NULL;
}

static int code_for(const struct code_point *row, CFStringRef name)
{
    while (row->name && !object_equals(*row->name, name))
        row++;
    return row->name ? row->code : UNSPECIFIED_CODE;
}

#define CONVERSIONS(kind, table)                                                                   \
    CFStringRef CV##kind##GetStringForIntegerCodePoint(int code)                                   \
    {                                                                                              \
        return name_for(table, code);                                                              \
    }                                                                                              \
    int CV##kind##GetIntegerCodePointForString(CFStringRef name)                                   \
    {                                                                                              \
        return code_for(table, name);                                                              \
    }

static const struct code_point matrices[] = {
    {1, &kCVImageBufferYCbCrMatrix_ITU_R_709_2}, {6, &kCVImageBufferYCbCrMatrix_ITU_R_601_4},
    {5, &kCVImageBufferYCbCrMatrix_ITU_R_601_4}, {7, &kCVImageBufferYCbCrMatrix_SMPTE_240M_1995},
    {9, &kCVImageBufferYCbCrMatrix_ITU_R_2020},  {0},
};
CONVERSIONS(YCbCrMatrix, matrices)

static const struct code_point primaries[] = {
    {1, &kCVImageBufferColorPrimaries_ITU_R_709_2}, {5, &kCVImageBufferColorPrimaries_EBU_3213},
    {6, &kCVImageBufferColorPrimaries_SMPTE_C},     {9, &kCVImageBufferColorPrimaries_ITU_R_2020},
    {11, &kCVImageBufferColorPrimaries_DCI_P3},     {12, &kCVImageBufferColorPrimaries_P3_D65},
    {22, &kCVImageBufferColorPrimaries_P22},        {0},
};
CONVERSIONS(ColorPrimaries, primaries)

static const struct code_point transfers[] = {
    {1, &kCVImageBufferTransferFunction_ITU_R_709_2},
    {6, &kCVImageBufferTransferFunction_ITU_R_709_2},
    {7, &kCVImageBufferTransferFunction_SMPTE_240M_1995},
    {8, &kCVImageBufferTransferFunction_Linear},
    {13, &kCVImageBufferTransferFunction_sRGB},
    {14, &kCVImageBufferTransferFunction_ITU_R_2020},
    {15, &kCVImageBufferTransferFunction_ITU_R_2020},
    {16, &kCVImageBufferTransferFunction_SMPTE_ST_2084_PQ},
    {17, &kCVImageBufferTransferFunction_SMPTE_ST_428_1},
    {18, &kCVImageBufferTransferFunction_ITU_R_2100_HLG},
    {0},
};
CONVERSIONS(TransferFunction, transfers)
