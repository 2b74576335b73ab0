/* Text between the core and Prolog. For a Prolog thread; OL_RAISED leaves an exception pending. */
#ifndef OL_SWI_TEXT_H
#define OL_SWI_TEXT_H

#include "swi/swi.h"
#include "text/buffer.h"

/* Appends any value as write/1 gives it. */
ol_status ol_swi_append_written(ol_buffer *buffer, ol_value value);

/* Puts whole UTF-8 characters on a locked stream, in the stream's own encoding. On OL_RAISED the
 * fault is in the stream, and releasing the stream raises it. */
ol_status ol_swi_put_text(IOSTREAM *stream, ol_text text);

#endif
