/* The names of AppKit's classes, for files that only pass them on. There are no windows. */
#ifndef HOSTMETAL_APPLE_APPKIT_APPKIT_H
#define HOSTMETAL_APPLE_APPKIT_APPKIT_H

#include <CoreGraphics/CoreGraphics.h>
#include <Foundation/Foundation.h>
#include <QuartzCore/QuartzCore.h>

#ifdef __OBJC__
@class NSApplication;
@class NSColor;
@class NSColorSpace;
@class NSCursor;
@class NSEvent;
@class NSImage;
@class NSOpenGLContext;
@class NSResponder;
@class NSScreen;
@class NSView;
@class NSViewController;
@class NSWindow;
#endif

#endif
