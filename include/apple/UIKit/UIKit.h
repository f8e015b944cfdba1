/* The names of UIKit's classes, for files that only pass them on. There are no windows. */
#ifndef HOSTMETAL_APPLE_UIKIT_UIKIT_H
#define HOSTMETAL_APPLE_UIKIT_UIKIT_H

#include <CoreGraphics/CoreGraphics.h>
#include <Foundation/Foundation.h>
#include <QuartzCore/QuartzCore.h>

#ifdef __OBJC__
@class UIApplication;
@class UIImage;
@class UIScreen;
@class UIView;
@class UIViewController;
@class UIWindow;
#endif

#endif
