/* A surface's life across processes: its ID, its ports and its use count. */
#ifndef HOSTMETAL_IOSURFACE_SHARING_H
#define HOSTMETAL_IOSURFACE_SHARING_H

void surface_sharing_init(void);

#endif
