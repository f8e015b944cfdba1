// What threads do together: barriers, SIMD-group and quad functions, derivatives and atomics.

// A default argument that tells one call from another.
#define HM_SITE uint site = __builtin_LINE() << 10 ^ __builtin_COLUMN()

namespace hm
{
// The rewriter puts one around each branch, loop and function.
struct Scope {
    HM_INLINE Scope(uint step)
    {
        hm_host->enter(step);
    }
    HM_INLINE ~Scope()
    {
        hm_host->leave();
    }
};

template <class T, uint Width> struct Peers : hm_peers {
    static_assert(sizeof(T) <= HM_EXCHANGE_BYTES);
    T own;

    HM_INLINE Peers(T value, uint site)
        : hm_peers(hm_lanes->exchange((const uchar *)&value, sizeof(T), Width, site)), own(value)
    {
    }
    // A thread that is not there gives the caller's own value.
    HM_INLINE T operator[](uint other) const
    {
        T value = own;
        if (other < Width && mask >> other & 1)
            __builtin_memcpy(&value, values[other], sizeof(T));
        return value;
    }
    // Combines the threads below `end`, or gives `none` if there are none.
    template <class F> T fold(F combine, uint end = Width, T none = T()) const
    {
        bool is_first = true;
        for (uint i = 0; i < end; i++) {
            if (mask >> i & 1)
                none = is_first ? (*this)[i] : T(combine(none, (*this)[i])), is_first = false;
        }
        return none;
    }
    ulong votes() const
    {
        ulong set = 0;
        for (uint i = 0; i < Width; i++)
            set |= ulong(mask >> i & 1 && (*this)[i]) << i;
        return set;
    }
};

template <class Bits, uint Width> struct Vote {
    typedef Bits vote_t;
    vote_t hm_bits;
    constexpr explicit Vote(vote_t bits = 0) : hm_bits(bits)
    {
    }
    constexpr explicit operator vote_t() const
    {
        return hm_bits;
    }
    constexpr bool all() const
    {
        return uint(hm_bits) == ~0U >> (32 - Width);
    }
    constexpr bool any() const
    {
        return hm_bits;
    }
};
} // namespace hm

namespace metal
{
enum class mem_flags {
    mem_none = 0,
    mem_device = 1,
    mem_threadgroup = 2,
    mem_texture = 4
};
constexpr mem_flags operator|(mem_flags a, mem_flags b)
{
    return mem_flags(int(a) | int(b));
}

// A threadgroup runs on one processor, so a barrier has no memory to order.
HM_INLINE void threadgroup_barrier(mem_flags)
{
    hm_lanes->barrier();
}
HM_INLINE void simdgroup_barrier(mem_flags, HM_SITE)
{
    hm_lanes->exchange((const uchar *)&site, 0, HM_SIMD_WIDTH, site);
}
HM_INLINE void discard_fragment()
{
    hm_lanes->discard();
}
HM_INLINE bool simd_is_helper_thread()
{
    return hm_lanes->is_helper();
}
HM_INLINE bool quad_is_helper_thread()
{
    return hm_lanes->is_helper();
}

#define HM_ACROSS(name, Width, ...)                                                                \
    template <class T> HM_INLINE T name(T value, HM_SITE)                                          \
    {                                                                                              \
        const hm::Peers<T, Width> peers(value, site);                                              \
        return __VA_ARGS__;                                                                        \
    }
#define HM_FOLD(name, Width, expression, ...)                                                      \
    HM_ACROSS(name, Width, peers.fold([](T a, T b) { return expression; }, __VA_ARGS__))
#define HM_SHUFFLE(name, Width, source)                                                            \
    template <class T> HM_INLINE T name(T value, ushort operand, HM_SITE)                          \
    {                                                                                              \
        const hm::Peers<T, Width> peers(value, site);                                              \
        return peers[source];                                                                      \
    }
#define HM_POLL(Result, name, Width, parameter, value, ...)                                        \
    template <uint W = Width> HM_INLINE Result name(parameter HM_SITE)                             \
    {                                                                                              \
        const hm::Peers<bool, W> peers(value, site);                                               \
        return Result(__VA_ARGS__);                                                                \
    }
#define HM_CHOICE bool choice,
#define HM_GROUP_FUNCTIONS(group, W, Bits)                                                         \
    typedef hm::Vote<Bits, W> group##_vote;                                                        \
    HM_FOLD(group##_sum, W, a + b, W)                                                              \
    HM_FOLD(group##_product, W, a *b, W)                                                           \
    HM_FOLD(group##_min, W, min(a, b), W)                                                          \
    HM_FOLD(group##_max, W, max(a, b), W)                                                          \
    HM_FOLD(group##_and, W, a &b, W)                                                               \
    HM_FOLD(group##_or, W, a | b, W)                                                               \
    HM_FOLD(group##_xor, W, a ^ b, W)                                                              \
    HM_FOLD(group##_broadcast_first, W, a, W)                                                      \
    HM_FOLD(group##_prefix_inclusive_sum, W, a + b, peers.lane + 1)                                \
    HM_FOLD(group##_prefix_exclusive_sum, W, a + b, peers.lane, T(0))                              \
    HM_FOLD(group##_prefix_inclusive_product, W, a *b, peers.lane + 1)                             \
    HM_FOLD(group##_prefix_exclusive_product, W, a *b, peers.lane, T(1))                           \
    HM_SHUFFLE(group##_shuffle, W, operand)                                                        \
    HM_SHUFFLE(group##_broadcast, W, operand)                                                      \
    HM_SHUFFLE(group##_shuffle_xor, W, peers.lane ^ operand)                                       \
    HM_SHUFFLE(group##_shuffle_up, W, peers.lane - operand)                                        \
    HM_SHUFFLE(group##_shuffle_down, W, peers.lane + operand)                                      \
    HM_SHUFFLE(group##_shuffle_rotate_up, W, (peers.lane - operand) % W)                           \
    HM_SHUFFLE(group##_shuffle_rotate_down, W, (peers.lane + operand) % W)                         \
    HM_POLL(bool, group##_all, W, HM_CHOICE, choice, peers.votes() == peers.mask)                  \
    HM_POLL(bool, group##_any, W, HM_CHOICE, choice, peers.votes() != 0)                           \
    HM_POLL(group##_vote, group##_ballot, W, HM_CHOICE, choice, peers.votes())                     \
    HM_POLL(group##_vote, group##_active_threads_mask, W, , true, peers.mask)                      \
    HM_POLL(bool, group##_is_first, W, , true, peers.lane == uint(__builtin_ctz(peers.mask)))
HM_GROUP_FUNCTIONS(simd, HM_SIMD_WIDTH, ulong)
HM_GROUP_FUNCTIONS(quad, HM_QUAD_WIDTH, ushort)

#define HM_ALONG(bit) (peers[peers.lane | bit] - peers[peers.lane & ~bit])
HM_ACROSS(dfdx, HM_QUAD_WIDTH, HM_ALONG(1))
HM_ACROSS(dfdy, HM_QUAD_WIDTH, HM_ALONG(2))
HM_ACROSS(fwidth, HM_QUAD_WIDTH, abs(HM_ALONG(1)) + abs(HM_ALONG(2)))

enum memory_order {
    memory_order_relaxed,
    memory_order_seq_cst = 5
};

template <class T> struct atomic {
    typedef T Value;
    T hm_value;
};
typedef atomic<bool> atomic_bool;
typedef atomic<int> atomic_int;
typedef atomic<uint> atomic_uint;
typedef atomic<ulong> atomic_ulong;
typedef atomic<float> atomic_float;

#define HM_OPERAND typename atomic<T>::Value
template <class T> HM_INLINE T atomic_load_explicit(const atomic<T> *object, memory_order)
{
    T value;
    __atomic_load(&object->hm_value, &value, __ATOMIC_SEQ_CST);
    return value;
}
template <class T>
HM_INLINE void atomic_store_explicit(atomic<T> *object, HM_OPERAND value, memory_order)
{
    __atomic_store(&object->hm_value, &value, __ATOMIC_SEQ_CST);
}
template <class T>
HM_INLINE bool atomic_compare_exchange_weak_explicit(atomic<T> *object, T *expected,
                                                     HM_OPERAND value, memory_order, memory_order)
{
    return __atomic_compare_exchange(&object->hm_value, expected, &value, false, __ATOMIC_SEQ_CST,
                                     __ATOMIC_SEQ_CST);
}
#define HM_ATOMIC(name, result)                                                                    \
    template <class T>                                                                             \
    HM_INLINE T atomic_##name##_explicit(atomic<T> *object, HM_OPERAND value, memory_order order)  \
    {                                                                                              \
        T old = atomic_load_explicit(object, order);                                               \
        while (!atomic_compare_exchange_weak_explicit(object, &old, result, order, order)) {       \
        }                                                                                          \
        return old;                                                                                \
    }
HM_ATOMIC(exchange, value)
HM_ATOMIC(fetch_add, old + value)
HM_ATOMIC(fetch_sub, old - value)
HM_ATOMIC(fetch_and, old &value)
HM_ATOMIC(fetch_or, old | value)
HM_ATOMIC(fetch_xor, old ^ value)
HM_ATOMIC(fetch_min, min(old, value))
HM_ATOMIC(fetch_max, max(old, value))
HM_ATOMIC(min, min(old, value))
HM_ATOMIC(max, max(old, value))
} // namespace metal

struct MTLDispatchThreadgroupsIndirectArguments {
    uint threadgroupsPerGrid[3];
};
struct MTLDrawPrimitivesIndirectArguments {
    uint vertexCount, instanceCount, vertexStart, baseInstance;
};
struct MTLDrawIndexedPrimitivesIndirectArguments {
    uint indexCount, instanceCount, indexStart;
    int baseVertex;
    uint baseInstance;
};
