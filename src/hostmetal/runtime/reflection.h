/* What a program can ask of any object about its class, and changes to methods. */
#ifndef HOSTMETAL_RUNTIME_REFLECTION_H
#define HOSTMETAL_RUNTIME_REFLECTION_H

#include "runtime/class.h"

extern const struct category reflection_category;

/* Makes a message that no method answers a refusal, where the runtime would abort. */
void reflection_init(void);
/* For objc_msgSendSuper, and for the variant that is given the sender's own class. */
__attribute__((used)) IMP find_super_method(const struct objc_super *super, SEL selector);
__attribute__((used)) IMP find_inherited_method(const struct objc_super *sender, SEL selector);

#endif
