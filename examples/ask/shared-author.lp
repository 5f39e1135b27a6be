% Which pairs of inputs share an author?
prefix("ex", "http://example.org/").

% pair: each two inputs form a group, which gets an lgg of its own.
group((I, J), (I; J)) :- input(I, _), input(J, _), I < J.

% shared: an author who is still named in the lgg of a pair is an author in both.
share_author(First, Second, Author) :-
    lgg((I, J), _, "ex:hasAuthor", Author), is_iri(Author), input(I, First), input(J, Second).

#show share_author/3.
