// Matrices, which are arrays of columns.
namespace metal
{
template <class T, int C, int R = C> struct matrix {
    typedef vec<T, R> Column;
    Column columns[C];

    matrix() = default;
    template <class A, hm::If<hm::is_scalar<A>> = 0> HM_INLINE matrix(A diagonal) : columns{}
    {
        for (int i = 0; i < C && i < R; i++)
            columns[i][i] = diagonal;
    }
    template <int K = C, hm::If<K == 2> = 0> HM_CONSTEXPR matrix(Column a, Column b) : columns{a, b}
    {
    }
    template <int K = C, hm::If<K == 3> = 0>
    HM_CONSTEXPR matrix(Column a, Column b, Column c) : columns{a, b, c}
    {
    }
    template <int K = C, hm::If<K == 4> = 0>
    HM_CONSTEXPR matrix(Column a, Column b, Column c, Column d) : columns{a, b, c, d}
    {
    }
    template <class... A, hm::If<sizeof...(A) == C * R && (hm::is_scalar<A> && ...)> = 0>
    HM_INLINE matrix(A... elements)
    {
        const T values[] = {T(elements)...};
        for (int i = 0; i < C * R; i++)
            columns[i / R][i % R] = values[i];
    }
    template <class U> HM_INLINE explicit matrix(const matrix<U, C, R> &other)
    {
        for (int i = 0; i < C; i++)
            columns[i] = Column(other[i]);
    }

    HM_CONSTEXPR Column &operator[](uint i)
    {
        return columns[i < C ? i : 0];
    }
    HM_CONSTEXPR const Column &operator[](uint i) const
    {
        return columns[i < C ? i : 0];
    }

    friend HM_INLINE Column operator*(const matrix &m, vec<T, C> v)
    {
        Column sum = m[0] * v.x + m[1] * v.y;
        if constexpr (C > 2)
            sum += m[2] * v.z;
        if constexpr (C > 3)
            sum += m[3] * v.w;
        return sum;
    }
    friend HM_INLINE vec<T, C> operator*(Column v, const matrix &m)
    {
        vec<T, C> product;
        for (int i = 0; i < C; i++)
            product[i] = dot(v, m[i]);
        return product;
    }
    template <int K> HM_INLINE matrix<T, K, R> operator*(const matrix<T, K, C> &right) const
    {
        matrix<T, K, R> product;
        for (int i = 0; i < K; i++)
            product[i] = *this * right[i];
        return product;
    }

#define HM_BY_COLUMN(op, operand)                                                                  \
    for (int i = 0; i < C; i++)                                                                    \
        m[i] op operand;                                                                           \
    return m;
#define HM_WITH_SCALAR template <class A, hm::If<hm::is_scalar<A>> = 0> friend HM_INLINE matrix
    HM_WITH_SCALAR operator*(matrix m, A factor){HM_BY_COLUMN(*=, factor)} HM_WITH_SCALAR
    operator*(A factor, matrix m){HM_BY_COLUMN(*=, factor)} HM_WITH_SCALAR
    operator/(matrix m, A divisor)
    {
        HM_BY_COLUMN(/=, divisor)
    }
    friend HM_INLINE matrix operator+(matrix m, const matrix &other)
    {
        HM_BY_COLUMN(+=, other[i])
    }
    friend HM_INLINE matrix operator-(matrix m, const matrix &other)
    {
        HM_BY_COLUMN(-=, other[i])
    }
    friend HM_INLINE matrix operator-(matrix m)
    {
        HM_BY_COLUMN(*=, -1)
    }
    template <class A> HM_INLINE matrix &operator*=(const A &a)
    {
        return *this = *this * a;
    }
    template <class A> HM_INLINE matrix &operator/=(const A &a)
    {
        return *this = *this / a;
    }
    HM_INLINE matrix &operator+=(const matrix &other)
    {
        return *this = *this + other;
    }
    HM_INLINE matrix &operator-=(const matrix &other)
    {
        return *this = *this - other;
    }
};

template <class T, int C, int R> HM_INLINE matrix<T, R, C> transpose(const matrix<T, C, R> &m)
{
    matrix<T, R, C> result;
    for (int i = 0; i < C * R; i++)
        result[i % R][i / R] = m[i / R][i % R];
    return result;
}

template <class T, int N> T determinant(const matrix<T, N, N> &m)
{
    if constexpr (N == 2) {
        return m[0].x * m[1].y - m[0].y * m[1].x;
    } else {
        T sum = 0;
        for (int skipped = 0; skipped < N; skipped++) {
            matrix<T, N - 1, N - 1> minor;
            for (int column = 1; column < N; column++) {
                for (int row = 0; row < N - 1; row++)
                    minor[column - 1][row] = m[column][row + (row >= skipped)];
            }
            sum += (skipped % 2 ? -1 : 1) * m[0][skipped] * determinant(minor);
        }
        return sum;
    }
}
} // namespace metal

#define HM_MATRIX(T, C, R)                                                                         \
    typedef metal::matrix<T, C, R> matrix_##T##C##x##R, simd_##T##C##x##R;                         \
    namespace metal                                                                                \
    {                                                                                              \
    typedef matrix<T, C, R> T##C##x##R;                                                            \
    }
#define HM_MATRICES(T, C) HM_MATRIX(T, C, 2) HM_MATRIX(T, C, 3) HM_MATRIX(T, C, 4)
HM_MATRICES(float, 2)
HM_MATRICES(float, 3)
HM_MATRICES(float, 4)
HM_MATRICES(half, 2)
HM_MATRICES(half, 3)
HM_MATRICES(half, 4)
