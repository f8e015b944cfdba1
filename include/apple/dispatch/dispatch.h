/* The types that metal-cpp's declarations mention. There are no dispatch functions. */
#ifndef HOSTMETAL_APPLE_DISPATCH_DISPATCH_H
#define HOSTMETAL_APPLE_DISPATCH_DISPATCH_H

typedef struct dispatch_data_s *dispatch_data_t;
typedef struct dispatch_queue_s *dispatch_queue_t;

#endif
