// From a function's signature and attributes to what the engine calls. The rewriter turns each
// list of attributes into an expression, and gives each structure hm_members(), which visits them.
namespace hm
{
struct Attributes : hm_variable {
    const char *named_members = nullptr; // If the function uses a structure only through these.
    bool is_nested = false;

    HM_CONSTEXPR Attributes(const char *identifier) : hm_variable{identifier}
    {
        index = -1;
    }
#define HM_SETTER(name, parameters, ...)                                                           \
    HM_CONSTEXPR Attributes name parameters                                                        \
    {                                                                                              \
        return __VA_ARGS__, *this;                                                                 \
    }
    HM_SETTER(as, (hm_role what, int where = -1), role = what, index = where)
    HM_SETTER(user, (const char *text), user_name = text)
    HM_SETTER(needs, (const char *feature), unsupported = feature)
    HM_SETTER(interpolated, (hm_interpolation how), interpolation = how)
    HM_SETTER(when, (bool is_present), is_absent = !is_present)
    HM_SETTER(only, (const char *names), named_members = names)
    HM_SETTER(unused, (), is_unused = true)
};
// Those of a parameter that is an input. Its type alone would not tell it from a buffer.
struct Input : Attributes {
    HM_CONSTEXPR Input(Attributes attributes) : Attributes(attributes)
    {
    }
};

template <class T, class = void> constexpr bool has_members = false;
template <class T> constexpr bool has_members<T, typename T::hm_has_members> = true;
template <class T> constexpr size_t array_length = 0;
template <class T, size_t N> constexpr size_t array_length<metal::array<T, N>> = N;
template <class T>
constexpr bool is_handle = __is_base_of(Texture, T) || __is_same(T, metal::sampler);
template <class T, size_t N> constexpr bool is_handle<metal::array<T, N>> = is_handle<T>;
template <class T> struct Target : metal::remove_reference<T> {
};
template <class T> struct Target<T *> : metal::enable_if<true, T> {
};

// Calls `visit` for each scalar or vector in an input or an output.
template <class F> struct Leaves {
    F visit;
    int depth = 0;
    template <class T> HM_INLINE void operator()(T &value, Attributes attributes)
    {
        attributes.is_nested = depth > 1;
        depth++;
        if constexpr (has_members<Bare<T>>)
            Bare<T>::hm_members(value, *this);
        else
            visit(value, attributes);
        depth--;
    }
};
template <class T, class F>
HM_INLINE void for_leaves(T &value, const Attributes &attributes, F visit)
{
    Leaves<F>{visit}(value, attributes);
}

template <class T>
constexpr hm_scalar scalar_of = is_real<T>     ? HM_REAL
                                : is_signed<T> ? HM_SIGNED
                                               : HM_UNSIGNED;

struct Describer {
    hm_variable *variables;
    uint capacity, used = 0;

    void add(const hm_variable &variable)
    {
        if (used < capacity)
            variables[used] = variable;
        used++;
    }
    template <class T> void values(const Attributes &whole, hm_direction direction)
    {
        alignas(T) char storage[sizeof(T)];
        for_leaves(*(T *)storage, whole, [&](auto &leaf, Attributes variable) {
            typedef Bare<decltype(leaf)> Leaf;
            variable.direction = direction;
            variable.components = count<Leaf>;
            if constexpr (count<Leaf> != 0)
                variable.scalar = scalar_of<Leaf>;
            if (whole.unsupported)
                variable.unsupported = whole.unsupported;
            if (!variable.components && !variable.unsupported)
                variable.unsupported = "an input or output that is not a scalar or a vector";
            variable.is_absent |= whole.is_absent;
            // A name that is part of another counts as used, which is the safe side.
            if (has_members<T> && whole.named_members && !variable.is_nested)
                variable.is_unused = !__builtin_strstr(whole.named_members, variable.name);
            add(variable);
        });
    }
    template <class P> void parameter(const Input &input)
    {
        values<Bare<P>>(input, HM_INPUT);
    }
    template <class P> void parameter(Attributes variable)
    {
        typedef Bare<P> T;
        typedef typename Target<P>::type Pointee;
        hm_role role = HM_buffer;
        if constexpr (is_handle<T> && array_length<T>) {
            for (; variable.element < array_length<T>; variable.element++)
                parameter<decltype(T().hm_items[0])>(variable);
            return;
        } else if constexpr (__is_base_of(Texture, T)) {
            role = HM_texture;
            variable.texture_type = T::hm_type;
            variable.scalar = scalar_of<typename T::Channel>;
            variable.is_depth = T::hm_is_depth;
            variable.is_sampled = T::hm_access == metal::access::sample;
            variable.is_read = T::hm_access != metal::access::write;
            variable.is_written = !variable.is_sampled && T::hm_access != metal::access::read;
        } else if constexpr (is_handle<T>) {
            role = HM_sampler;
        } else if constexpr (__is_same(Pointee, P)) {
            if (!variable.unsupported)
                variable.unsupported = "a parameter that is neither a resource nor an input";
        } else {
            typedef conditional_t<__is_void(Pointee), char, Pointee> Item;
            role = variable.role == HM_threadgroup ? HM_threadgroup : HM_buffer;
            variable.is_written = !__is_const(Pointee);
            variable.size = sizeof(Item);
            variable.alignment = alignof(Item);
            if (holds_resources<Item>)
                variable.unsupported = "an argument buffer";
        }
        if (variable.role && variable.role != role && !variable.unsupported)
            variable.unsupported = "an attribute that does not suit the parameter's type";
        variable.role = role;
        add(variable);
    }
};

// Makes a function's arguments. `Source` has the inputs, and may fix what a resource is like.
template <class Source> struct Binder {
    const hm_resource *resources;
    Source &source;
    uint next_resource = 0, next_input = 0, next_output = 0;

    template <class P> HM_INLINE Bare<P> argument(const Input &input)
    {
        Bare<P> whole;
        for_leaves(whole, input, [&](auto &leaf, const Attributes &attributes) HM_ALWAYS {
            typedef Bare<decltype(leaf)> Leaf;
            if constexpr (count<Leaf> != 0)
                leaf = source.template input<Leaf>(next_input++, attributes);
        });
        return whole;
    }
    template <class P> HM_INLINE decltype(auto) argument(const Attributes &attributes)
    {
        typedef Bare<P> T;
        if constexpr (is_handle<T> && array_length<T>) {
            T handles;
            for (auto &handle : handles)
                handle = argument<decltype(handle)>(attributes);
            return T(handles);
        } else if constexpr (__is_base_of(Texture, T)) {
            T texture;
            source.bind(texture, resources, next_resource++);
            return T(texture);
        } else if constexpr (is_handle<T>) {
            return T(source.sampler(resources, next_resource++));
        } else if constexpr (__is_pointer(P)) {
            return (P)resources[next_resource++].bytes;
        } else {
            return *(metal::remove_reference_t<P> *)resources[next_resource++].bytes;
        }
    }
    template <class R> HM_INLINE void results(R whole)
    {
        for_leaves(whole, "", [&](auto &leaf, const Attributes &) HM_ALWAYS {
            if constexpr (count<Bare<decltype(leaf)>> != 0)
                source.output(next_output++, leaf);
        });
    }
};

template <auto Function> struct Entry;
template <class R, class... P, R (*Function)(P...)> struct Entry<Function> {
    template <class... A> static void with(Describer &describer, const A &...attributes)
    {
        (describer.parameter<P>(attributes), ...);
        if constexpr (!__is_void(R))
            describer.values<Bare<R>>("the result", HM_OUTPUT);
    }

    // Unlike those of a function, the arguments between braces are evaluated in order.
    struct Call {
        template <class B> HM_INLINE Call(B &binder, P... arguments)
        {
            if constexpr (__is_void(R))
                Function(arguments...);
            else
                binder.results(Function(arguments...));
        }
    };
    template <class S, class... A>
    static HM_INLINE void with(Binder<S> &binder, const A &...attributes)
    {
        Call{binder, binder.template argument<P>(attributes)...};
    }
};

// One thread, whose inputs the engine has worked out.
struct Thread {
    const hm_value *inputs;
    hm_value *outputs;

    template <class T> HM_INLINE T input(uint i, const Attributes &)
    {
        return from_value<T>(inputs[i]);
    }
    template <class T> HM_INLINE void output(uint i, const T &value)
    {
        outputs[i] = to_value(value);
    }
    HM_INLINE void bind(Texture &texture, const hm_resource *resources, uint i)
    {
        texture.hm_data = resources[i].texture;
    }
    HM_INLINE hm_sampler sampler(const hm_resource *resources, uint i)
    {
        return resources[i].sampler;
    }
};

// The value of a function constant. `type` is an MTLDataType.
struct Constant {
    int index;
    const char *name;
    uint type;
    ulong bits[4];
};
constexpr Constant constants[] = {HM_CONSTANTS{-1}};

// The last value that was set for it, or -1.
constexpr int find_constant(int index, const char *name)
{
    int found = -1;
    for (int i = 0; constants[i].type; i++) {
        if (constants[i].name ? !__builtin_strcmp(constants[i].name, name)
                              : constants[i].index == index)
            found = i;
    }
    return found;
}

template <class T> constexpr uint data_type()
{
    if (is_real<T> || __is_same(T, bool))
        return sizeof(T) == 4 ? 3 : sizeof(T) == 2 ? 16 : 53;
    return (sizeof(T) == 8   ? 81
            : sizeof(T) == 4 ? 29
            : sizeof(T) == 2 ? 37
                             : 45) +
           (is_signed<T> ? 0 : 4);
}

template <class T, int Found> constexpr T constant()
{
    typedef Element<T> E;
    constexpr Constant given = constants[Found < 0 ? 0 : Found];
    static_assert(Found < 0 || given.type == data_type<E>() + count<T> - 1,
                  "the value of the function constant has another type");
    const auto at = [&](int i) {
        if constexpr (is_real<E>)
            return as_type<E>(conditional_t<sizeof(E) == 2, ushort, uint>(given.bits[i]));
        else
            return E(given.bits[i]);
    };
    if constexpr (is_scalar<T>)
        return at(0);
    else if constexpr (count<T> == 2)
        return T(at(0), at(1));
    else if constexpr (count<T> == 3)
        return T(at(0), at(1), at(2));
    else
        return T(at(0), at(1), at(2), at(3));
}
} // namespace hm

// `Signature` has with(), which calls Entry::with() with the attributes.
#define HM_EXPORT(Signature)                                                                       \
    extern "C" HM_EXPORTED __attribute__((cold, minsize)) uint hm_describe(hm_variable *variables, \
                                                                           uint capacity)          \
    {                                                                                              \
        hm::Describer describer = {variables, capacity};                                           \
        Signature::with(describer);                                                                \
        return describer.used;                                                                     \
    }                                                                                              \
    extern "C" HM_EXPORTED void hm_run(const hm_resource *resources, const hm_value *inputs,       \
                                       hm_value *outputs)                                          \
    {                                                                                              \
        hm::Thread thread = {inputs, outputs};                                                     \
        hm::Binder<hm::Thread> binder = {resources, thread};                                       \
        Signature::with(binder);                                                                   \
    }
