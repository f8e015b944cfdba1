/* Programs spell this name with "ObjC" or with "Objc". The two files are the same, so that a file
 * system that ignores case can hold either for both. */
#include <IOSurface/hostmetal_class.h>
