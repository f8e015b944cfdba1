#include <VideoToolbox/VideoToolbox.h>
