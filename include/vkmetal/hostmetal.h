/* Linux only: stands in for XPC, which carries shared event and texture handles on macOS.
 *
 * A port is a file descriptor. Send it over a Unix socket with SCM_RIGHTS, then close it. No call
 * here consumes a port. Failure gives VKMTL_PORT_NULL or NULL, and a message.
 */
#ifndef VKMETAL_HOSTMETAL_H
#define VKMETAL_HOSTMETAL_H

#include <vkmetal/types.h>

VKMTL_API vkmtl_port hostmetal_shared_event_handle_create_port(vkmtl_shared_event_handle *handle);
VKMTL_API vkmtl_shared_event_handle *
hostmetal_shared_event_handle_create_from_port(vkmtl_port port);

VKMTL_API vkmtl_port
hostmetal_shared_texture_handle_create_port(vkmtl_shared_texture_handle *handle);
VKMTL_API vkmtl_shared_texture_handle *
hostmetal_shared_texture_handle_create_from_port(vkmtl_port port);

#endif
