use super::*;

/// Each identity as its members joined by ` = `, with `?` for one that cannot be checked.
fn read(source: &str) -> Vec<String> {
    let member = |member: &Member| match &member.content {
        Ok(Content::Exact(expr)) => format!("{expr:#}"),
        Ok(Content::Digits(digits)) => format!("~{digits}"),
        Err(_) => "?".into(),
    };
    let identity = |identity: &Identity| {
        let members: Vec<_> = identity.members.iter().map(member).collect();
        format!(
            "{}{}: {}",
            identity.line(),
            if identity.objection.is_some() { "!" } else { "" },
            members.join(" = ")
        )
    };
    Manuscript::read(source, Markup::Latex, false)
        .identities
        .iter()
        .filter(|each| !each.inline || each.has_sum())
        .map(identity)
        .collect()
}

#[test]
fn rows_columns_and_chains_are_told_apart() {
    let source = r"\begin{align}
        \pi &= 1 \\ &\quad + 2 \nonumber \\*[2pt] &= 3.14\ldots, \\
        -\gamma &= \left( 4 \right. \\ &\left. - 5\right) \quad & \zeta(3) &\approx 1.2 \times 10^{0}.
        \end{align}";
    assert_eq!(read(source), ["2: pi = 1+2 = ~3.14e0", "3: -gamma = 4-5", "3: zeta(3) = ~1.2e0"]);
    assert_eq!(
        read(r"\[ \pi = 1 \quad\text{and}\quad \gamma = 2, \qquad p \geq 2 \]"),
        ["1: pi = 1", "1: gamma = 2", "1!: p = 2"]
    );
    assert_eq!(
        read("\\begin{gather*} \\pi = 1 \\\\\n \\gamma = 2 + \\\\ 3 \\end{gather*}"),
        ["1: pi = 1", "2: gamma = 2+3"]
    );
}

#[test]
fn layout_and_macros_are_seen_through() {
    let source = r"\newcommand{\z}[1]{\zeta(#1)}\def\be{\begin{equation}}
        \be \label{a=b} \boxed{\z3 = \pi} \end{equation}
        $$\begin{split} \z{2} ={}& 1 \end{split}$$ and $\sum_{n\ge1} H_n/n^2 = 2$, but not $\pi = 3$";
    assert_eq!(read(source), ["2: zeta(3) = pi", "3: zeta(2) = 1", "3: sum(H(n)/n^2, n=1..infinity) = 2"]);
}

#[test]
fn a_table_of_sums_needs_no_signs() {
    let source = r"\begin{tabular}{lll} No. & Sum & Form \\ $1$ & $\sum_{k=1}^\infty H_k/k^2$ & $2\zeta(3)$ \\ \end{tabular}";
    assert_eq!(read(source), ["1: sum(H(k)/k^2, k=1..infinity) = 2*zeta(3)"]);
}

#[test]
fn what_tex_skips_is_skipped() {
    let source = "% \\[1=2\\]\n\\iffalse \\[1=2\\] \\fi \\verb|\\[| 5\\% \\[3=3\\]\n\\begin{verbatim}\\[1=2\\]\\end{verbatim}\\end{document}\\[1=2\\]";
    assert_eq!(read(source), ["2: 3 = 3"]);
}

#[test]
fn what_is_not_read_is_reported() {
    let manuscript = Manuscript::read("\\input{more}\n\\begin{align} 1 = 2", Markup::Latex, false);
    assert_eq!(manuscript.unread.iter().map(|(line, _)| *line).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(read(r"\def\a{\a\a\a\a\a\a\a\a} \[\a = 1\]"), ["1: ? = 1"]);
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(3000))]
    #[test]
    fn no_text_breaks_the_reader(picks in proptest::collection::vec(0usize..1000, 0..40)) {
        let parts: Vec<&str> = concat!(
            r"\[ \] $ $$ \( \) \begin{align} \end{align} \begin{tabular} \end{tabular} \begin{split} \begin \end { } [ ] ( ) ",
            r"& \\ \\* = := \approx , . - + \sum _ ^ é \é \ % \verb \iffalse \fi \def \newcommand \a #1 # 1 0.5 \text \label ",
            r"\underbrace \genfrac \cr \substack \atop \begin{cases} \end{cases} \begin{pmatrix} \end{pmatrix} \item \section \left\{ \overset \boxed \lefteqn \quad \left \eqno \url * \ldots H_n G =: \tag \cdots | ``` ```math n \in < odd"
        ).split(' ').chain(["\n", " ", "\n\n"]).collect();
        let source: String = picks.iter().map(|i| parts[i % parts.len()]).collect();
        for text in [source.clone(), format!("\\[{source}\\]"), format!("\\begin{{tabular}}{{l}}{source}\\end{{tabular}}")] {
            for identity in Manuscript::read(&text, Markup::Latex, false).identities.into_iter().chain(Manuscript::read(&text, Markup::Markdown, false).identities) {
                Conditions::read(&identity.context, &["n".into()]);
                proptest::prop_assert!((1..=text.matches('\n').count() + 1).contains(&identity.line()));
            }
        }
    }
}
